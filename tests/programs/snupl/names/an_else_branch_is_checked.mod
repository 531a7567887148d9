module m;
begin
  if (true) then else missing := 1 end //~ error undeclared
end m.
