module m;
var n: integer; a: integer[2];
begin
  n := a / 2 //~ error type-mismatch
end m.
