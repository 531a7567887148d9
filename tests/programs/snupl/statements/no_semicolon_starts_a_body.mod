module m;
begin
  ; x := 1 //~ error syntax
end m.
