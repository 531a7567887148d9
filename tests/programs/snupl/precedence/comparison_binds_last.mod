module m;
begin
  x := a + 1 < b * 2; //~ tree (Less (Add a 1) (Mul b 2))
  x := a = b && c //~ tree (Equal a (And b c))
end m.
