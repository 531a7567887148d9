module m;
var n: integer;
begin
  n := 2 * 'c' //~ error type-mismatch
end m.
