a/b[c:d //~ tokens IDENT / IDENT [ IDENT : IDENT
