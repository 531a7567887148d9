a / /b///c
d //~ tokens IDENT
//~ tokens @1 IDENT / / IDENT
