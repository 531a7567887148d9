module m;
var b: boolean;
begin
  b := false || "s" //~ error type-mismatch
end m.
