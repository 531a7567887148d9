module m;
function f(n: integer): integer;
begin
  if (n > 0) then return n end
end f; //~ warning missing-return
begin
  f(3);
  WriteInt(f(8)); WriteInt(f(-8)) //~ prints "80"
end m.
