module m;
var huge: integer[99999999999999999999999][4294967296]; //~ error array-size
    a: char[200000000];
    b: char[200000000]; //~ error array-size
    c: char[200000000];
begin
end m.
