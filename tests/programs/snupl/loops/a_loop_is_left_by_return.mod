module m;
function factor(n: integer): integer;
var d: integer;
begin
  d := 2;
  while (d * d <= n) do
    if (n / d * d = n) then return d end;
    d := d + 1
  end;
  return n
end factor;
begin
  //~ input "10403"
  WriteInt(factor(ReadInt()))
  //~ prints "101"
end m.
