module m;
begin
  return; return 5; return //~ tree (Body Return (Return 5) Return)
end m.
