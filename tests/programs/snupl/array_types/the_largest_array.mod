module m;
var a: integer[8192][8192];
begin
end m.
