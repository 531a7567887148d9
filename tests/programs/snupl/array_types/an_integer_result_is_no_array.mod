module m;
var a: integer[2];
function f: integer;
begin
  return a //~ error type-mismatch
end f;
begin
end m.
