module m;
begin
  while ('c') do end //~ error type-mismatch
end m.
