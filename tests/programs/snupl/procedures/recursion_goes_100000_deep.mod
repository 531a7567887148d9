module m;
function depth(n: integer): integer;
begin
  if (n = 0) then return 0 end;
  return depth(n - 1) + 1
end depth;
begin
  WriteInt(depth(100000)) //~ prints "100000"
end m.
