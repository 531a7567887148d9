module m;
var i: integer;
begin
  while (true) do
    WriteInt(i);
    if (i = 2) then return; WriteInt(8) end;
    i := i + 1
  end;
  WriteInt(9)
  //~ prints "012"
end m.
