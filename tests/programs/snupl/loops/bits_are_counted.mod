module m;
function ones(limit: integer): integer;
var n, rest, found: integer;
begin
  while (n < limit) do
    rest := n;
    while (rest > 0) do found := found + rest - rest / 2 * 2; rest := rest / 2 end;
    n := n + 1
  end;
  return found
end ones;
begin
  //~ input "64"
  WriteInt(ones(ReadInt()))
  //~ prints "192"
end m.
