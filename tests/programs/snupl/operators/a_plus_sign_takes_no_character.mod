module m;
var n: integer;
begin
  n := +'c' //~ error type-mismatch
end m.
