module m;
begin
  p(); q(1); r(1, 2, 3) //~ tree (Call p) (Call q 1) (Call r 1 2 3)
end m.
