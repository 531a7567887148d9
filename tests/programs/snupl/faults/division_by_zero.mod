module m;
var n: integer;
begin
  n := 2;
  while (true) do
    WriteInt(6 / n); //~ fault division-by-zero
    n := n - 1
  end
  //~ prints "36"
end m.
