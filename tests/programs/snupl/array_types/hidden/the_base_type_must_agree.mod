module m;
var flags: boolean[4];
begin
  WriteStr(flags) //~ error type-mismatch
end m.
