module m;
begin
  x := !a && !!b //~ tree (And (Not a) (Not (Not b)))
end m.
