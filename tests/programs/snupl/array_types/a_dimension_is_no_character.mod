module m;
var n: integer; a: integer[2];
begin
  n := DIM(a, 'c') //~ error type-mismatch
end m.
