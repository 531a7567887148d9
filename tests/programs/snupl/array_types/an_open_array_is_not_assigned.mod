module m;
procedure p(a, b: integer[]);
begin
  a := b //~ error type-mismatch
end p;
begin
end m.
