module m;
begin
  while (more) do x := 1; y := 2 end //~ tree (While more (Do (Assign x 1) (Assign y 2)))
end m.
