"naïve → ok" 'é' //~ tokens STRING CHAR
//~ hint a string may hold any character above 127, and a character literal those up to 255
