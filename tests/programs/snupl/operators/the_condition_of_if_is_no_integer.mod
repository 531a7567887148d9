module m;
begin
  if (1) then end //~ error type-mismatch
end m.
