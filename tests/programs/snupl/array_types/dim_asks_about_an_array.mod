module m;
var n: integer;
begin
  n := DIM(n, 1) //~ error type-mismatch
end m.
