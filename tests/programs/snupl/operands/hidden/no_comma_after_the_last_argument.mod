module m;
begin
  x := f(1, ) //~ error syntax
end m.
