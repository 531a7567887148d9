module m;
var big: integer;
begin
  big := 2147483647;
  WriteInt(big + 1); WriteLn(); //~ prints "-2147483648\n"
  WriteInt(big * 2); WriteLn(); //~ prints "-2\n"
  WriteInt((big + 2) / 2); WriteLn() //~ prints "-1073741823\n"
end m.
