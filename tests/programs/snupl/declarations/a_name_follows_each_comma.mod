module m;
var first, : char; //~ error syntax
begin
end m.
