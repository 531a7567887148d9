module m;
function f: integer;
begin
  f := 1; //~ error not-a-variable
  return 1
end f;
begin
end m.
