module m;
var b: boolean;
begin
  b := !'c' //~ error type-mismatch
end m.
