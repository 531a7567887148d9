module m;
var b: boolean;
begin
  b := true < 2 //~ error type-mismatch
end m.
