module m;
var b: boolean;
begin
  b := 1 && false //~ error type-mismatch
end m.
