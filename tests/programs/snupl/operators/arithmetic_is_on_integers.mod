module m;
var n: integer;
begin
  n := (n + 1) / 2 //~ tree (Div:integer (Add:integer n#1:integer 1:integer) 2:integer)
end m.
