module m;
var a: char[2][0]; //~ error array-size
begin
end m.
