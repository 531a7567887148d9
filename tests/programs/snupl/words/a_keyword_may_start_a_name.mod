iffy done variable end2 if //~ tokens IDENT IDENT IDENT IDENT if
//~ hint the longest match wins, so `iffy` is one name
