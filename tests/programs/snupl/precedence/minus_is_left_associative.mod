module m;
begin
  x := 8 - 3 - 1 //~ tree (Sub (Sub 8 3) 1)
end m.
//~ hint operators of one level group to the left
