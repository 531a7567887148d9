module m;
var grid: integer[2][2];
begin
  grid[0]['c'] := 1 //~ error type-mismatch
end m.
