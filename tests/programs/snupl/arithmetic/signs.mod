module m;
var n: integer;
begin
  n := 6;
  WriteInt(-n + 10); WriteChar(' '); WriteInt(+n); WriteChar(' '); WriteInt(-n * n) //~ prints "4 6 -36"
end m.
