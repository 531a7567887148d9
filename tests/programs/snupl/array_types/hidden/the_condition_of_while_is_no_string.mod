module m;
begin
  while ("s") do end //~ error type-mismatch
end m.
