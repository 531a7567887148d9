module m;
procedure p(a: integer; b: char); begin end p;
begin
  p(1, true) //~ error type-mismatch
end m.
