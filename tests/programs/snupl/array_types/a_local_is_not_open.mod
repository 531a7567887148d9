module m;
procedure p;
var a: char[]; //~ error open-array
begin
end p;
begin
end m.
