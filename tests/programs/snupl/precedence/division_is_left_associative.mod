module m;
begin
  x := 64 / 8 / 2 //~ tree (Div (Div 64 8) 2)
end m.
//~ hint operators of one level group to the left
