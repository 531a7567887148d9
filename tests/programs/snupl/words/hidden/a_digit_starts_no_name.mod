3rd do4 4do //~ tokens NUMBER IDENT IDENT NUMBER do
