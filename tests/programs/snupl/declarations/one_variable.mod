module m;
var n: integer; //~ tree (Variables (Declare n integer))
begin
end m.
