module m;
var nothing: char[0]; //~ error array-size
begin
end m.
