module m;
begin
  if (a) then if (b) then x := 1 end else x := 2 end
  //~ tree (If a (Then (If b (Then (Assign x 1)) Else)) (Else (Assign x 2)))
end m.
