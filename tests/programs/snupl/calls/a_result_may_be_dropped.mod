module m;
begin
  ReadInt(); WriteChar('c'); WriteLn(); return //~ tree (Call ReadInt) (Call WriteChar 'c':char) (Call WriteLn) Return
end m.
