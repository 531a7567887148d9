module m;
var n: integer;
begin
  n := 1 + 'a' //~ error type-mismatch
end m.
