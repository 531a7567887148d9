module m;
var a: integer[3][3];
function noted(n: integer): integer; begin WriteInt(n); return n end noted;
begin
  a[noted(1)][noted(2)] := noted(7);
  WriteInt(a[1][2]) //~ prints "7127"
end m.
