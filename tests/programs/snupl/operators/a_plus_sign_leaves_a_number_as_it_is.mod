module m;
var n: integer;
begin
  n := +1 //~ tree (Assign n#1:integer 1:integer)
end m.
