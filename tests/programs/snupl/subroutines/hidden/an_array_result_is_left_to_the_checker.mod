module m;
function f(a: boolean[][2]): integer[3]; begin end f; //~ tree (Parameters (Declare a boolean[][2])) integer[3]
begin
end m.
