module m;
var n: integer;
begin
  n := -true //~ error type-mismatch
end m.
