module m;
procedure p(n: integer);
var n: integer; //~ error redeclared
begin
end p;
begin
end m.
