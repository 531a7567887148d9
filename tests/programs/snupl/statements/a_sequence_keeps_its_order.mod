module m;
begin
  a := 1; b := 2; c := 3 //~ tree (Body (Assign a 1) (Assign b 2) (Assign c 3))
end m.
