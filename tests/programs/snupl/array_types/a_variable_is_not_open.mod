module m;
var rows: integer[2][]; //~ error open-array
begin
end m.
