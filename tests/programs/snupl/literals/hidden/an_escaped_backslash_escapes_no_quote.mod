"a\\" b "\\\"" '\\' //~ tokens STRING IDENT STRING CHAR
