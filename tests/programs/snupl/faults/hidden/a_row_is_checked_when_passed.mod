module m;
var grid: char[2][2];
begin
  WriteInt(DOFS(grid[1])); //~ prints "8"
  WriteInt(DOFS(grid[2])) //~ fault index-out-of-range
end m.
