boolean char integer //~ tokens boolean char integer
true false //~ tokens true false
