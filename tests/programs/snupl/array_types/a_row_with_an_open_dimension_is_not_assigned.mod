module m;
procedure p(a, b: integer[2][]);
begin
  a := b //~ error type-mismatch
end p;
begin
end m.
