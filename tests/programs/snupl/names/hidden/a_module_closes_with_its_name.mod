module m;
var a: integer;
begin
end M. //~ error closing-name
