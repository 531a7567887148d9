module m;
procedure fixed(a: integer[3]); begin end fixed;
procedure open(a: integer[]);
begin
  fixed(a) //~ error type-mismatch
end open;
begin
end m.
