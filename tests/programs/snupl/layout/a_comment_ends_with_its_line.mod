one // two three
four //~ tokens IDENT
//~ tokens @1 IDENT
