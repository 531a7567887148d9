x total2 _ _hidden max_value9 //~ tokens IDENT IDENT IDENT IDENT IDENT
