module m;
function total(n: integer): integer;
var sum: integer;
begin
  while (n > 0) do
    sum := sum + (n * 3 + 1) * (n * 3 + 1) - (n * 3 + 1);
    n := n - 1
  end;
  return sum
end total;
begin
  //~ input "30"
  WriteInt(total(ReadInt()))
  //~ prints "86490"
end m.
