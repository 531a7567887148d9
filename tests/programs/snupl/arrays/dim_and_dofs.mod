module m;
var a: char[7][2][5]; k: integer;
begin
  while (k <= 3) do WriteInt(DIM(a, k)); k := k + 1 end; //~ prints "3725"
  WriteChar(' '); WriteInt(DOFS(a)); WriteChar(' '); WriteInt(DOFS(a[0][0])); //~ prints " 16 8"
  WriteChar(' '); WriteInt(DIM("abc", 1)) //~ prints " 4"
end m.
