module m;
procedure show(a, b: integer);
begin
  WriteInt(a / b); WriteChar(' '); WriteInt(a / 2); WriteLn()
end show;
begin
  show(7, -2); //~ prints "-3 3\n"
  show(-7, 2); //~ prints "-3 -3\n"
  show(-1, -4) //~ prints "0 0\n"
end m.
