%grmtools {allow_wholeline_comments, !dot_matches_new_line}
// The tokens of LPL. A rule is a regular expression, a space, and then the
// token in quotes, or ; to skip the text. The longest match wins, and of two
// equally long ones the earlier.
%%
[ \t\r\n]+ ;
// hole: Skip comments.
/{2}.* ;
// end hole

begin "begin"
// hole: The other keywords. Each token is named as it is spelled.
end "end"
int "int"
fun "fun"
proc "proc"
if "if"
else "else"
while "while"
switch "switch"
case "case"
default "default"
return "return"
print "print"
println "println"
printch "printch"
newline "newline"
new "new"
null "null"
length "length"
readint "readint"
// end hole

// hole: IDENT, NUMBER and STRING.
([A-Za-z]|_[A-Za-z0-9_$])[A-Za-z0-9_$]* "IDENT"
[0-9]+ "NUMBER"
"[^"\n]*" "STRING"
// end hole

\. "."
// hole: The other operators and punctuation, also named as they are spelled.
\+ "+"
- "-"
\* "*"
/ "/"
&& "&&"
\|\| "||"
! "!"
== "=="
\< "<"
\<= "<="
= "="
-> "->"
: ":"
; ";"
, ","
\( "("
\) ")"
\[ "["
\] "]"
\{ "{"
\} "}"
// end hole
