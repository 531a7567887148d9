module m;
var b: boolean;
begin
  b := !"s" //~ error type-mismatch
end m.
