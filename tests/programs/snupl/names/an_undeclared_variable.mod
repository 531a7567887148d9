module m;
var count: integer;
begin
  cuont := 1 //~ error undeclared
end m.
