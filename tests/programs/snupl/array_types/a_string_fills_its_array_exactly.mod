module m;
var word: char[3];
begin
  word := "abc" //~ error type-mismatch
end m.
