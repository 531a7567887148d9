module m;
begin
  x := f()[0] //~ error syntax
end m.
