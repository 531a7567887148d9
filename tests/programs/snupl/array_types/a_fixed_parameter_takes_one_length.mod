module m;
var a: integer[2][3];
procedure p(rows: integer[][4]); begin end p;
begin
  p(a) //~ error type-mismatch
end m.
