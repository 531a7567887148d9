module m;
var grid: integer[2][3]; row: integer[3];
begin
  grid[1][0] := 1; grid[1][2] := 3;
  row := grid[1]; row[0] := 8; grid[0] := row; row := row;
  WriteInt(grid[1][0]); WriteInt(grid[0][0]); WriteInt(grid[0][2]); WriteInt(row[2]) //~ prints "1833"
end m.
