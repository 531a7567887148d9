module m;
begin
  if (a) then else end; while (b) do end //~ tree (If a Then Else) (While b Do)
end m.
