module m;
var a, b: integer;
begin
  a := 17; b := 5;
  WriteInt(a + b); WriteLn(); //~ prints "22\n"
  WriteInt(b - a); WriteLn(); //~ prints "-12\n"
  WriteInt(a * b); WriteLn(); //~ prints "85\n"
  WriteInt(a / b); WriteLn() //~ prints "3\n"
end m.
