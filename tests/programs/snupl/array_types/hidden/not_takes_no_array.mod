module m;
var b: boolean; a: integer[2];
begin
  b := !a //~ error type-mismatch
end m.
