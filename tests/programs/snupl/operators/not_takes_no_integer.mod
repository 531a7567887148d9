module m;
var b: boolean;
begin
  b := !1 //~ error type-mismatch
end m.
