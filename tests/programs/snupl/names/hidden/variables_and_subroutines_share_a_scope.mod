module m;
var step: integer;
procedure step; begin end step; //~ error redeclared
begin
end m.
