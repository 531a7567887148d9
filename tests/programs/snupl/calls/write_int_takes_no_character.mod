module m;
begin
  WriteInt('c') //~ error type-mismatch
end m.
