module m;
var b: boolean;
begin
  b := +true //~ error type-mismatch
end m.
