module m;
var counts: integer[256];
begin
  counts['a'] := 1 //~ error type-mismatch
end m.
