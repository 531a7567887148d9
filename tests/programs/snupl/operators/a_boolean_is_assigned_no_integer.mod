module m;
var b: boolean;
begin
  b := 0 //~ error type-mismatch
end m.
