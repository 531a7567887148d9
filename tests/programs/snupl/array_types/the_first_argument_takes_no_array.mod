module m;
var a: integer[2];
procedure p(i, j: integer); begin end p;
begin
  p(a, 2) //~ error type-mismatch
end m.
