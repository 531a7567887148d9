module m;
var a: char[268435456]; b: char; //~ error array-size
begin
end m.
