module m;
var a: integer[n]; //~ error syntax
begin
end m.
