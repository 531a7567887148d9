module m;
var n: integer; a: char[2];
begin
  n := DIM(a, 1) + DOFS(a) //~ tree (Add:integer (Call:integer DIM a#2:char[2] 1:integer) (Call:integer DOFS a#2:char[2]))
end m.
