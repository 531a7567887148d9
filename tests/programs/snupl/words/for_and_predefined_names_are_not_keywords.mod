for to WriteLn DIM and or not do //~ tokens IDENT IDENT IDENT IDENT IDENT IDENT IDENT do
