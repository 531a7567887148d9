module m;
procedure p; begin end p;
var late: integer; //~ error syntax
begin
end m.
