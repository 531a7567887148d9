module m;
var a: integer;
var b: integer; //~ error syntax
begin
end m.
