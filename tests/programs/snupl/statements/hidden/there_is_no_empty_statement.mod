module m;
begin
  x := 1;; y := 2 //~ error syntax
end m.
