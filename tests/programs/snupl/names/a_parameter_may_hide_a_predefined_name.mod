module m;
procedure p(DIM: integer; p: boolean);
begin
  if (p) then WriteInt(DIM) end //~ tree (Call WriteInt DIM#2:integer)
end p;
begin
end m.
