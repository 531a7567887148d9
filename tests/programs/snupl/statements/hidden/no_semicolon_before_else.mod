module m;
begin
  if (a) then x := 1; else x := 2 end //~ error syntax
end m.
