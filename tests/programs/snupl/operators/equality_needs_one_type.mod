module m;
var b: boolean;
begin
  b := 'a' = 97 //~ error type-mismatch
end m.
