module m;
var word: char[4];
begin
  word := "abc"; //~ tree "abc":char[4]
  WriteStr(word)
end m.
