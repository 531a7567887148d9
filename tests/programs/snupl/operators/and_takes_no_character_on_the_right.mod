module m;
var b: boolean;
begin
  b := false && 'c' //~ error type-mismatch
end m.
