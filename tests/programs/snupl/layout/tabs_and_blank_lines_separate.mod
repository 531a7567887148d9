

	a		b	//~ tokens IDENT IDENT

  c //~ tokens IDENT
