module m;
var g: integer;
function f: boolean;
var l: char; //~ tree (Function f Parameters boolean (Variables (Declare l char)) Body f)
begin
end f;
procedure p; begin end q; //~ tree Body f) (Procedure p Parameters Variables Body q)
begin
end m.
