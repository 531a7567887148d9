module m;
function f: integer; begin return 1 end f;
begin
  return 1 //~ error bad-return
end m.
