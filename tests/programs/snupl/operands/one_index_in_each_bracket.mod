module m;
begin
  x := a[1, 2] //~ error syntax
end m.
