module m;
var grid: integer[2][2];
begin
  grid[0]["s"] := 1 //~ error type-mismatch
end m.
