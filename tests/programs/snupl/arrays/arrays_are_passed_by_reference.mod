module m;
var a: integer[2];
procedure both(x, y: integer[]); begin x[0] := 5; y[1] := y[0] + a[0] end both;
begin
  both(a, a); WriteInt(a[1]) //~ prints "10"
end m.
