module m;
var a, b, c: char[100000000]; //~ error array-size
begin
end m.
