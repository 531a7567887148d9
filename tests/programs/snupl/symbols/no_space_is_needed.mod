a[i]:=-b*(c+1); //~ tokens IDENT [ IDENT ] := - IDENT * ( IDENT + NUMBER ) ;
