module m;
var n: integer;
procedure bump(n: integer); begin n := n + 1; WriteInt(n) end bump;
begin
  n := 4; bump(n); WriteInt(n) //~ prints "54"
end m.
