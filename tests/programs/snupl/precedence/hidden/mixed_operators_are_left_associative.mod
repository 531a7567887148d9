module m;
begin
  x := a || b + c - d; //~ tree (Sub (Add (Or a b) c) d)
  x := a * b && c / d //~ tree (Div (And (Mul a b) c) d)
end m.
