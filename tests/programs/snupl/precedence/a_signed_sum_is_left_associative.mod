module m;
begin
  x := -2 + 3 - 4 //~ tree (Sub (Add (Minus 2) 3) 4)
end m.
//~ hint a sign covers the first term only, and the sum then groups to the left
