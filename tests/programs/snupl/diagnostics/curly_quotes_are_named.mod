module m;
begin
  WriteStr(“hello”) //~ error invalid-token
end m.
