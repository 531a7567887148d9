module m;
var : integer; //~ error syntax
begin
end m.
