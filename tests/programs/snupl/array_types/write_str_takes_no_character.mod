module m;
begin
  WriteStr('c') //~ error type-mismatch
end m.
