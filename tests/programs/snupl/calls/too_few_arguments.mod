module m;
procedure p(a, b: integer); begin end p;
begin
  p(1) //~ error argument-count
end m.
