module m;
var a, b: integer;
begin
  b := a //~ tree (Assign b#2:integer a#1:integer)
end m.
