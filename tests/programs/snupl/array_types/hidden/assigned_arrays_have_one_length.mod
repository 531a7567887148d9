module m;
var a: integer[2]; b: integer[3];
begin
  a := b //~ error type-mismatch
end m.
