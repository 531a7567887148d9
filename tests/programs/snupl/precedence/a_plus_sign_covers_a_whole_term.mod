module m;
begin
  x := +a * b //~ tree (Plus (Mul a b))
end m.
