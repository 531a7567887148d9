module m;
var b: boolean;
begin
  b := true >= false //~ error type-mismatch
end m.
