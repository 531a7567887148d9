module m;
begin
  x := a || b && c //~ tree (Or a (And b c))
end m.
