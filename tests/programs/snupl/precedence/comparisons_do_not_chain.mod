module m;
begin
  x := 1 < y < 3 //~ error syntax
end m.
