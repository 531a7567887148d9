module m;
var n: integer;
begin
  n() //~ error not-callable
end m.
