module m;
var grid: integer[2][2];
begin
  grid[true][0] := 1 //~ error type-mismatch
end m.
