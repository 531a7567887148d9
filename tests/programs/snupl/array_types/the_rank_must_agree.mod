module m;
var grid: integer[2][2];
procedure p(a: integer[]); begin end p;
begin
  p(grid) //~ error type-mismatch
end m.
