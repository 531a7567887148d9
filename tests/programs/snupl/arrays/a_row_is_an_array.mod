module m;
var cube: integer[2][3][4];
procedure mark(row: integer[]); begin row[DIM(row, 1) - 1] := 9 end mark;
procedure last(plane: integer[][4]); begin mark(plane[DIM(plane, 1) - 1]) end last;
begin
  last(cube[1]); mark(cube[0][1]);
  WriteInt(cube[1][2][3]); WriteInt(cube[0][1][3]); WriteInt(cube[0][2][3]) //~ prints "990"
end m.
