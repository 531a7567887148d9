module m;
var n, steps: integer;
begin
  n := ReadInt(); //~ input "27"
  while (n # 1) do
    if (n / 2 * 2 = n) then n := n / 2 else n := 3 * n + 1 end;
    steps := steps + 1
  end;
  WriteInt(steps) //~ prints "111"
end m.
