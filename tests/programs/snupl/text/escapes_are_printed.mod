module m;
begin
  WriteStr("a\tb \"c\" \\ 'd' %s\n"); WriteChar('\''); WriteStr("") //~ prints "a\tb \"c\" \\ 'd' %s\n'"
end m.
