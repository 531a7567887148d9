module m;
procedure p(i, j: integer); begin end p;
begin
  p(1, 'c') //~ error type-mismatch
end m.
