module m;
var n: integer;
begin
  n := ReadInt(); //~ input "3"
  if (n > 2) then WriteInt(1) else WriteInt(2) end;
  if (n > 3) then WriteInt(3) else WriteInt(4) end;
  if (n = 0) then WriteInt(5) end;
  WriteInt(6) //~ prints "146"
end m.
