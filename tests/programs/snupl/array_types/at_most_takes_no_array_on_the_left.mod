module m;
var b: boolean; a: integer[2];
begin
  b := a <= 2 //~ error type-mismatch
end m.
