module m;
begin
  x := f(g(), h(y)) //~ tree (Call f (Call g) (Call h y))
end m.
