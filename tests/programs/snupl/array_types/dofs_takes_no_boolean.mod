module m;
var n: integer;
begin
  n := DOFS(true) //~ error type-mismatch
end m.
