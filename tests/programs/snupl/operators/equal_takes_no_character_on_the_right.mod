module m;
var b: boolean;
begin
  b := 2 = 'c' //~ error type-mismatch
end m.
