module m;
function f: integer;
begin
  return "s" //~ error type-mismatch
end f;
begin
end m.
