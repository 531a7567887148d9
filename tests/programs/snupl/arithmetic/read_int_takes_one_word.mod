module m;
var i: integer;
begin
  //~ input "  12\n\n-7 3x4 +5 4294967298"
  while (i < 6) do
    WriteInt(ReadInt()); WriteChar(';'); i := i + 1
  end
  //~ prints "12;-7;3;0;2;0;"
end m.
