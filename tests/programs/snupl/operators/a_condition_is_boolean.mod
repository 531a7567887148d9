module m;
var n: integer;
begin
  if (n) then n := 0 end //~ error type-mismatch
end m.
