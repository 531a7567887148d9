module m;
var n: integer; b: boolean;
begin
  n := n - 1; //~ tree (Sub:integer n#1:integer 1:integer)
  b := 'a' = 'b'; //~ tree (Equal:boolean 'a':char 'b':char)
  b := 1 # 2 //~ tree (NotEqual:boolean 1:integer 2:integer)
end m.
