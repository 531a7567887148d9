module m;
var WriteLn: integer; //~ error redeclared
begin
end m.
