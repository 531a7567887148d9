//~ tokens @2 IDENT
one
two	three //~ tokens IDENT IDENT
