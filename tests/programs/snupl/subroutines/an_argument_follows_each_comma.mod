module m;
begin
  p(a, ) //~ error syntax
end m.
