module m;
var n: integer;
begin
  n := 2 / "s" //~ error type-mismatch
end m.
