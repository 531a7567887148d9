module m;
begin
  x := 1;
end m. //~ error syntax
