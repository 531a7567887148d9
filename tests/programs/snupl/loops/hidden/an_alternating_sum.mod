module m;
function total(n: integer): integer;
var sign, sum: integer;
begin
  sign := 1;
  while (n > 0) do sum := sum + sign * n * n; sign := -sign; n := n - 1 end;
  return sum
end total;
begin
  //~ input "60"
  WriteInt(total(ReadInt()))
  //~ prints "1830"
end m.
