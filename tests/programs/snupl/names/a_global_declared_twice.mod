module m;
var a: integer;
    a: char; //~ error redeclared
begin
end m.
