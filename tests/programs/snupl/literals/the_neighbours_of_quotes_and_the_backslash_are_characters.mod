'!' '#' '&' '(' '[' ']' '_' '0' //~ tokens CHAR CHAR CHAR CHAR CHAR CHAR CHAR CHAR
