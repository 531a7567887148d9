module m;
var grid: integer[2][3]; row: integer[3];
begin
  row := grid[1]; //~ tree (Index:integer[3] grid#1:integer[2][3] 1:integer)
  row[0] := grid[1][-1]
end m.
