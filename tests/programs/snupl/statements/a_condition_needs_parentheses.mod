module m;
begin
  while more do x := 1 end //~ error syntax
end m.
