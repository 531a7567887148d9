module m;
function f: boolean;
begin
  return 0 //~ error type-mismatch
end f;
begin
end m.
