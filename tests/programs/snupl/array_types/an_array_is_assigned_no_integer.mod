module m;
var a: integer[2];
begin
  a := 0 //~ error type-mismatch
end m.
