module m;
function down(n: integer): integer; //~ fault stack-overflow
var ballast: integer[2000];
begin
  ballast[n] := n;
  return down(1 - n) + ballast[1 - n]
end down;
begin
  WriteInt(1); //~ prints "1"
  WriteInt(down(ReadInt()))
end m.
