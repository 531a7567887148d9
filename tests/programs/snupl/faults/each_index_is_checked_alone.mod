module m;
var grid: integer[3][2];
procedure p(a: integer[][]);
begin
  WriteInt(a[2][1]); //~ prints "0"
  WriteInt(a[0][2]) //~ fault index-out-of-range
end p;
begin
  p(grid)
end m.
