module m;
var n: integer;
begin
  n := 'a' * 'b' //~ error type-mismatch
end m.
