module m;
var a: integer[4]; i: integer;
begin
  while (i < 4) do a[i] := i * i - 1; i := i + 1 end;
  while (i > 0) do i := i - 1; WriteInt(a[i]); WriteChar(' ') end //~ prints "8 3 0 -1 "
end m.
