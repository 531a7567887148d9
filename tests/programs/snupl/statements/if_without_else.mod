module m;
begin
  if (ready) then x := 1 end //~ tree (If ready (Then (Assign x 1)) Else)
end m.
