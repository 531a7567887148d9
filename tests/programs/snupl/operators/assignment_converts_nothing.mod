module m;
var c: char;
begin
  c := 65 //~ error type-mismatch
end m.
