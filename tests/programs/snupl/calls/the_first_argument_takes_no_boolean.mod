module m;
procedure p(i, j: integer); begin end p;
begin
  p(true, 2) //~ error type-mismatch
end m.
