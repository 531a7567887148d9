module m;
var b: boolean;
begin
  b := false < true //~ error type-mismatch
end m.
