module m;
begin
  while (a) do if (b) then return else while (c) do end end; x := 0 end
  //~ tree (While a (Do (If b (Then Return) (Else (While c Do))) (Assign x 0)))
end m.
