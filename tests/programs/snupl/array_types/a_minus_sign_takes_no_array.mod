module m;
var n: integer; a: integer[2];
begin
  n := -a //~ error type-mismatch
end m.
