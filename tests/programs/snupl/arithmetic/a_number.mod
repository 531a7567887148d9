module m;
begin
  WriteInt(42); WriteLn() //~ prints "42\n"
end m.
