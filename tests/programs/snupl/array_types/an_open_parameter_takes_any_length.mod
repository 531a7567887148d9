module m;
var cube: integer[2][3][4];
procedure any(a: integer[][]); begin WriteInt(DIM(a, 2) + DOFS(a[0])) end any;
procedure four(a: integer[][4]); begin any(a) end four; //~ tree a#5:integer[][4]
begin
  any(cube[0]); four(cube[1])
end m.
