module m;
var grid: integer[3][40]; //~ tree (Declare grid integer[3][40])
begin
end m.
