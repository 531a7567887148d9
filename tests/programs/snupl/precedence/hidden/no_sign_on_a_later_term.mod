module m;
begin
  x := 1 + -3 //~ error syntax
end m.
