module m;
var n: integer;
begin
  n := -2147483649 //~ error integer-range
end m.
