module m;
begin
  WriteInt(WriteChar('c')) //~ error no-value
end m.
