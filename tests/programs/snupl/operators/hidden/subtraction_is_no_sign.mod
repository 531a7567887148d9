module m;
var n: integer;
begin
  n := 0 - 2147483648 //~ error integer-range
end m.
