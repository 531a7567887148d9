module m;
function squares(n: integer): integer;
var i, sum: integer;
begin
  while (i < n) do i := i + 1; sum := sum + i * i end;
  return sum
end squares;
begin
  //~ input "100"
  WriteInt(squares(ReadInt()))
  //~ prints "338350"
end m.
