module m;
begin
  for i := 1 to 3 do x := i end //~ error syntax
end m.
