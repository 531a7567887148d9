module m;
var b: boolean; a: integer[2];
begin
  b := a || false //~ error type-mismatch
end m.
