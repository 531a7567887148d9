module m;
var pair: integer[2];
function f: integer[2]; begin return pair end f; //~ error array-result
begin
end m.
