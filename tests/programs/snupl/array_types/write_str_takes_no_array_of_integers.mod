module m;
var a: integer[2];
begin
  WriteStr(a) //~ error type-mismatch
end m.
