module m;
begin
  WriteChar(1) //~ error type-mismatch
end m.
