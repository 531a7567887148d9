module m;
begin
  x := 1 + 2 * 3; //~ tree (Add 1 (Mul 2 3))
  x := 8 / 4 - 1 //~ tree (Sub (Div 8 4) 1)
end m.
