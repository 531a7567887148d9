module m;
var v: char;
begin
  v := v[0] //~ error not-an-array
end m.
