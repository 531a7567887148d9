module m;
var n: integer;
begin
  n := -2147483648 / n; //~ tree (Div:integer -2147483648:integer n#1:integer)
  n := -n * 2; //~ tree (Negate:integer (Mul:integer n#1:integer 2:integer))
  n := +n; //~ tree (Assign n#1:integer n#1:integer)
  n := -(5) //~ tree (Negate:integer 5:integer)
end m.
