module m;
var a, b: char[2];
begin
  if (a = b) then end //~ error type-mismatch
end m.
