module m;
function f: integer;
begin
  return 'c' //~ error type-mismatch
end f;
begin
end m.
