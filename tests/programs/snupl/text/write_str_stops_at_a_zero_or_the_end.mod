module m;
var rows: char[2][2]; word: char[6];
begin
  word := "hello"; word[2] := '\0'; WriteStr(word); //~ prints "he"
  rows[0][0] := 'a'; rows[0][1] := 'b'; rows[1][0] := 'c';
  WriteStr(rows[0]) //~ prints "ab"
end m.
