module m;
var b: boolean;
begin
  b := 2 >= "s" //~ error type-mismatch
end m.
