module m;
var v: integer;
begin
  v := v[0] //~ error not-an-array
end m.
