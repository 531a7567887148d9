module m;
function reversed(n: integer): integer;
var result: integer;
begin
  while (n > 0) do result := result * 10 + (n - n / 10 * 10); n := n / 10 end;
  return result
end reversed;
begin
  //~ input "123456789"
  WriteInt(reversed(ReadInt()))
  //~ prints "987654321"
end m.
