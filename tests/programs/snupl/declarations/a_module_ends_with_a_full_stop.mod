module m;
var a: integer;
begin
end m //~ error syntax
