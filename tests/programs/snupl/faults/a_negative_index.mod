module m;
var a: integer[3];
begin
  WriteInt(a[0]); //~ prints "0"
  WriteInt(a[-1]) //~ fault index-out-of-range
end m.
