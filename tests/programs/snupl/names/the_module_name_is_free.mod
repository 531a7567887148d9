module main;
var main: integer;
begin
  main := 1 //~ tree (Assign main#1:integer 1:integer)
end main.
