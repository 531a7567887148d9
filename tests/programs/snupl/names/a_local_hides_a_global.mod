module m;
var x: integer;
procedure p;
var x: char;
begin
  x := 'a' //~ tree (Assign x#3:char 'a':char)
end p;
begin
  x := 1 //~ tree (Assign x#1:integer 1:integer)
end m.
