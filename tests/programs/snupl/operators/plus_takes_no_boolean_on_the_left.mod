module m;
var n: integer;
begin
  n := true + 2 //~ error type-mismatch
end m.
