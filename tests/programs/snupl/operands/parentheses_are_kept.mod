module m;
begin
  x := ((y)) //~ tree (Assign x (Group (Group y)))
end m.
