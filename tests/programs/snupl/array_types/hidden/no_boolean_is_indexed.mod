module m;
var v: boolean;
begin
  v := v[0] //~ error not-an-array
end m.
