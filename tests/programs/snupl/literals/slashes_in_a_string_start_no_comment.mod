"a // b" c //~ tokens STRING IDENT
