Module Begin End Var Procedure Function //~ tokens IDENT IDENT IDENT IDENT IDENT IDENT
If Then Else While Do Return //~ tokens IDENT IDENT IDENT IDENT IDENT IDENT
Boolean Char Integer True False //~ tokens IDENT IDENT IDENT IDENT IDENT
