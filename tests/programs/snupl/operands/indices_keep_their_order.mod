module m;
begin
  a[i][j] := b[c[0]] //~ tree (Assign (Index a i j) (Index b (Index c 0)))
end m.
