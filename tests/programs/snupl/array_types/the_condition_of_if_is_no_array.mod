module m;
var a: integer[2];
begin
  if (a) then end //~ error type-mismatch
end m.
