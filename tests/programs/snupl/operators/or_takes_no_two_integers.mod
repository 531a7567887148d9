module m;
var b: boolean;
begin
  b := 1 || 0 //~ error type-mismatch
end m.
