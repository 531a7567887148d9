module m;
begin
  x := -a * b; //~ tree (Minus (Mul a b))
  x := +a < -b //~ tree (Less (Plus a) (Minus b))
end m.
