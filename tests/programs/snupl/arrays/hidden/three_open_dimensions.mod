module m;
var a: char[2][3][4];
procedure set(b: char[][][]; c: char[2][][4]);
begin
  b[1][2][3] := 'z'; b[1][0][1] := 'y'; WriteChar(c[1][0][1]); WriteInt(DIM(c, 2)); WriteInt(DIM(b[0], 2))
end set;
begin
  set(a, a); WriteChar(a[1][2][3]) //~ prints "y34z"
end m.
