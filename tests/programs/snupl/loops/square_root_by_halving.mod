module m;
function root(n: integer): integer;
var low, high, middle: integer;
begin
  high := 46341;
  while (high - low > 1) do
    middle := (low + high) / 2;
    if (middle * middle <= n) then low := middle else high := middle end
  end;
  return low
end root;
begin
  //~ input "2000000000"
  WriteInt(root(ReadInt()))
  //~ prints "44721"
end m.
