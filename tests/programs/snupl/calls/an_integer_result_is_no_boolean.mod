module m;
function f: integer;
begin
  return true //~ error type-mismatch
end f;
begin
end m.
