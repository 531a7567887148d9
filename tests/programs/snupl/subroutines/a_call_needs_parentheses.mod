module m;
begin
  WriteLn; WriteLn() //~ error syntax
end m.
