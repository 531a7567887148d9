module m;
function choose(n, k: integer): integer;
begin
  if ((k = 0) || (k = n)) then return 1 end;
  return choose(n - 1, k - 1) + choose(n - 1, k)
end choose;
begin
  WriteInt(choose(10, 4)) //~ prints "210"
end m.
