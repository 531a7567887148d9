module m;
var a: integer
begin //~ error syntax
end m.
