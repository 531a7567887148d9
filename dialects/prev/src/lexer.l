%grmtools {allow_wholeline_comments, !dot_matches_new_line}
// The tokens of PREV. A rule is a regular expression, a space, and then the
// token in quotes, or ; to skip the text. The longest match wins, and of two
// equally long ones the earlier.
%%
[ \t\r\n]+ ;
// hole: Skip comments.
#[^\n]* ;
// end hole

none "none"
// hole: The other keywords. Each token is named as it is spelled.
null "null"
true "true"
false "false"
boolean "boolean"
char "char"
integer "integer"
string "string"
void "void"
arr "arr"
else "else"
end "end"
for "for"
fun "fun"
if "if"
ptr "ptr"
rec "rec"
then "then"
typ "typ"
var "var"
where "where"
while "while"
// end hole

// hole: IDENT, NUMBER, CHAR and STRING.
[A-Za-z_][A-Za-z0-9_]* "IDENT"
[0-9]+ "NUMBER"
'([ !#-&(-\[\]-~]|\\[nt"'\\])' "CHAR"
"([ !#-&(-\[\]-~]|\\[nt"'\\])*" "STRING"
// end hole

\. "."
// hole: The other operators and punctuation, also named as they are spelled.
\+ "+"
- "-"
\* "*"
/ "/"
[%] "%"
& "&"
\| "|"
! "!"
= "="
== "=="
!= "!="
\< "<"
\<= "<="
> ">"
>= ">="
@ "@"
\^ "^"
: ":"
, ","
\( "("
\) ")"
\[ "["
\] "]"
\{ "{"
\} "}"
// end hole
