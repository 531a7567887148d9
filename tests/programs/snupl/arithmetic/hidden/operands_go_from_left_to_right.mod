module m;
begin
  //~ input "100 7 3 2"
  WriteInt(ReadInt() - ReadInt() * (ReadInt() - ReadInt())) //~ prints "93"
end m.
