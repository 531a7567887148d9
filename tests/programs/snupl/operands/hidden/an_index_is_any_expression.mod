module m;
begin
  x := a[i < f("s")][-1] //~ tree (Index a (Less i (Call f "s")) (Minus 1))
end m.
