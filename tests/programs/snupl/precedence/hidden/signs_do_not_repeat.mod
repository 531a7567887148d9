module m;
begin
  x := --3 //~ error syntax
end m.
