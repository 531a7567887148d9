%grmtools {allow_wholeline_comments, !dot_matches_new_line}
// The tokens of SnuPL/1. A rule is a regular expression, a space, and then the
// token in quotes, or ; to skip the text. The longest match wins, and of two
// equally long ones the earlier.
//
// The next comment tells the framework that a program ends with its full stop.
// stop after: "."
%%
[ \t\r\n]+ ;
// hole: Skip comments.
/{2}.* ;
// end hole

module "module"
// hole: The other keywords. Each token is named as it is spelled.
begin "begin"
end "end"
var "var"
procedure "procedure"
function "function"
if "if"
then "then"
else "else"
while "while"
do "do"
return "return"
boolean "boolean"
char "char"
integer "integer"
true "true"
false "false"
// end hole

// hole: IDENT, NUMBER, CHAR and STRING.
[A-Za-z_][A-Za-z0-9_]* "IDENT"
[0-9]+ "NUMBER"
'([ -&(-\[\]-~\x80-\xFF]|\\[nt0"'\\])' "CHAR"
"([^\x00-\x1F\x7F"\\]|\\[nt"'\\])*" "STRING"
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
= "="
# "#"
\< "<"
\<= "<="
> ">"
>= ">="
:= ":="
: ":"
; ";"
, ","
\( "("
\) ")"
\[ "["
\] "]"
// end hole
