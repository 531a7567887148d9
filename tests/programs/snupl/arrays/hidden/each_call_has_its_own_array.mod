module m;
procedure down(n: integer; outer: integer[]);
var mine: integer[2];
begin
  mine[1] := n;
  if (n > 0) then down(n - 1, mine) end;
  outer[0] := mine[0] + mine[1]; WriteInt(outer[0])
end down;
procedure start; var top: integer[1]; begin down(3, top) end start;
begin
  start() //~ prints "0136"
end m.
