module m;
procedure p(v: integer); begin v := 1 end p;
procedure q(v: char); begin v := 'c'; p(2) end q; //~ tree (Assign v#4:char 'c':char) (Call p#1 2:integer)
begin
end m.
