%grmtools {allow_wholeline_comments, !dot_matches_new_line}
// The tokens of Bern SPL. A rule is a regular expression, a space, and then the
// token in quotes, or ; to skip the text. The longest match wins, and of two
// equally long ones the earlier.
%%
[ \t\r\n]+ ;
// hole: Skip comments.
/{2}.* ;
// end hole

var "var"
// hole: The other keywords. Each token is named as it is spelled.
if "if"
else "else"
while "while"
print "print"
true "true"
false "false"
and "and"
or "or"
// end hole

// hole: IDENT, NUMBER, FLOAT and STRING.
[A-Za-z][A-Za-z0-9]* "IDENT"
[0-9]+ "NUMBER"
[0-9]+\.[0-9]+ "FLOAT"
"[^"]*" "STRING"
// end hole

\+ "+"
// hole: The other operators and punctuation, also named as they are spelled.
- "-"
\* "*"
/ "/"
! "!"
= "="
== "=="
!= "!="
\< "<"
\<= "<="
> ">"
>= ">="
; ";"
\( "("
\) ")"
\{ "{"
\} "}"
// end hole
