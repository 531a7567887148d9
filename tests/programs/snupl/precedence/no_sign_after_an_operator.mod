module m;
begin
  x := 2 * -3 //~ error syntax
end m.
