module m;
var n: integer;
begin
  n := ReadInt() //~ tree (Assign n#1:integer (Call:integer ReadInt))
end m.
