%%
[ \t\n]+ ;
#[^\n]* ;
print "print"
// hole: The other tokens.
let "let"
repeat "repeat"
[a-z]+ "IDENT"
[0-9]+ "NUMBER"
= "="
\+ "+"
; ";"
\{ "{"
\} "}"
// end hole
