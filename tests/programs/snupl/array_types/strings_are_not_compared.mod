module m;
var b: boolean;
begin
  b := "s" # "s" //~ error type-mismatch
end m.
