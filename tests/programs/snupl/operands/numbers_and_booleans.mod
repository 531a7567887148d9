module m;
begin
  p(0, 042, true, false) //~ tree (Call p 0 42 true false)
end m.
