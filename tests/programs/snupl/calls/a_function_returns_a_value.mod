module m;
function f: integer;
begin
  return //~ error bad-return
end f;
begin
end m.
