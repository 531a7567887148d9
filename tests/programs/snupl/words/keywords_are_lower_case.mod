BEGIN End begin //~ tokens IDENT IDENT begin
