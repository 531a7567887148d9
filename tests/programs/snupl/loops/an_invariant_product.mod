module m;
function total(n: integer): integer;
var i, sum: integer;
begin
  while (i < n) do sum := sum + (n * n + 3 * n) + i; i := i + 1 end;
  return sum
end total;
begin
  //~ input "50"
  WriteInt(total(ReadInt()))
  //~ prints "133725"
end m.
