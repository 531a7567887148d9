module m;
begin
  x := 1 //~ tree (Body (Assign x 1))
end m.
