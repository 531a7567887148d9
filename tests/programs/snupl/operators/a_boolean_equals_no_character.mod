module m;
var b: boolean;
begin
  b := true = 'c' //~ error type-mismatch
end m.
