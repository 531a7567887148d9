return_ _if elsewhere charm then truest //~ tokens IDENT IDENT IDENT IDENT then IDENT
