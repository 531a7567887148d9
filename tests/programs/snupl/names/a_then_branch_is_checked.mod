module m;
begin
  if (true) then missing := 1 end //~ error undeclared
end m.
