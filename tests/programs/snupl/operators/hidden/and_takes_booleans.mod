module m;
var b: boolean;
begin
  b := b && 1 //~ error type-mismatch
end m.
