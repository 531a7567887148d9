module m;
var a, b, : char; //~ error syntax
begin
end m.
