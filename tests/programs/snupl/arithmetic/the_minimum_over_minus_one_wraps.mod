module m;
var least, divisor: integer;
begin
  least := -2147483648;
  divisor := ReadInt(); //~ input "-1\n"
  WriteInt(least / divisor); WriteLn(); //~ prints "-2147483648\n"
  WriteInt(-least); WriteLn(); //~ prints "-2147483648\n"
  WriteInt(-2147483648 / 2); WriteLn() //~ prints "-1073741824\n"
end m.
