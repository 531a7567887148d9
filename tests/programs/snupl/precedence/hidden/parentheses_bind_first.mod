module m;
begin
  x := (1 + 2) * (-3) //~ tree (Mul (Group (Add 1 2)) (Group (Minus 3)))
end m.
