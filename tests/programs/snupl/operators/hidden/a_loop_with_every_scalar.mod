module m;
var c: char; n: integer;
begin
  while ((c <= 'z') && !(n > -3 * n)) do n := n - 1 end //~ tree (Mul:integer -3:integer n#2:integer)
end m.
