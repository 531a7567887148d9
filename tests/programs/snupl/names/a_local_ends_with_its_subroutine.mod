module m;
procedure p;
var inner: integer;
begin
end p;
begin
  inner := 1 //~ error undeclared
end m.
