%grmtools {allow_wholeline_comments, !dot_matches_new_line}
// The tokens of Fegaras SPL. A rule is a regular expression, a space, and then the
// token in quotes, or ; to skip the text. The longest match wins, and of two
// equally long ones the earlier. The token "ERROR" reports an error at its start.
%%
[ \t\r\n]+ ;
// hole: Skip comments. One that is never closed is an "ERROR".
/\*([^*]|\*+[^*/])*\*+/ ;
/\*([^*]|\*+[^*/])*\** "ERROR"
// end hole

print "print"
// hole: The other keywords. Each token is named as it is spelled.
array "array"
boolean "boolean"
by "by"
def "def"
else "else"
exit "exit"
false "false"
float "float"
for "for"
if "if"
int "int"
loop "loop"
not "not"
read "read"
return "return"
string "string"
to "to"
true "true"
type "type"
var "var"
while "while"
// end hole

// hole: IDENT, NUMBER, FLOAT and STRING.
[A-Za-z][A-Za-z0-9_]* "IDENT"
[0-9]+ "NUMBER"
[0-9]+\.[0-9]* "FLOAT"
"[ !#-~]*" "STRING"
// end hole

\( "("
// hole: The other operators and punctuation, also named as they are spelled.
\) ")"
\[ "["
\] "]"
\{ "{"
\} "}"
\+ "+"
- "-"
\* "*"
/ "/"
[%] "%"
&& "&&"
\|\| "||"
= "="
== "=="
\<> "<>"
\< "<"
\<= "<="
> ">"
>= ">="
: ":"
; ";"
, ","
\. "."
# "#"
// end hole
