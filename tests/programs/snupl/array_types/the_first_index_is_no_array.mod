module m;
var grid: integer[2][2]; a: integer[2];
begin
  grid[a][0] := 1 //~ error type-mismatch
end m.
