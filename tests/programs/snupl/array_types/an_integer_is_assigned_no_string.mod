module m;
var n: integer;
begin
  n := "s" //~ error type-mismatch
end m.
