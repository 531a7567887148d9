module m;
var a, b, c: char; //~ tree (Declare a b c char)
begin
end m.
