module m;
begin
  p(a = b, a # b, a < b, a <= b, a > b, a >= b)
  //~ tree (Equal a b) (NotEqual a b) (Less a b) (LessOrEqual a b) (Greater a b) (GreaterOrEqual a b)
end m.
