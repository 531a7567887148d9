module m;
function f(n: integer); //~ error syntax
begin
end f;
begin
end m.
