module m;
begin
  Write("x") //~ error undeclared
end m.
