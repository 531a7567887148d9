module m;
function f(): char; begin return c end f; //~ tree (Function f Parameters char Variables (Body (Return c)) f)
begin
end m.
