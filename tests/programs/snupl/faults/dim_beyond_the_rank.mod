module m;
var a: integer[4];
begin
  WriteInt(DIM(a, 1)); //~ prints "4"
  WriteInt(DIM(a, 2)) //~ fault bad-dimension
end m.
