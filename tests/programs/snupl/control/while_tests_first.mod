module m;
var i: integer;
begin
  while (i > 0) do WriteInt(9) end;
  while (i < 4) do WriteInt(i); i := i + 1 end //~ prints "0123"
end m.
