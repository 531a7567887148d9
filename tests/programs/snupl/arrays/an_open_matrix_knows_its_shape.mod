module m;
var wide: integer[2][3]; tall: integer[3][1];
procedure fill(a: integer[][]);
var i, j: integer;
begin
  while (i < DIM(a, 1)) do
    j := 0;
    while (j < DIM(a, 2)) do a[i][j] := 10 * i + j + 1; j := j + 1 end;
    i := i + 1
  end
end fill;
begin
  fill(wide); fill(tall);
  WriteInt(wide[0][2]); WriteChar(' '); WriteInt(wide[1][0]); WriteChar(' '); WriteInt(tall[2][0]) //~ prints "3 11 21"
end m.
