module m;
var flags: boolean[3]; letters: char[3];
begin
  letters[2] := 'c'; letters[1] := 'b'; letters[0] := 'a';
  flags[2] := true; flags[1] := false;
  WriteChar(letters[0]); WriteChar(letters[1]); WriteChar(letters[2]);
  if (flags[2] && !flags[0]) then WriteChar('!') end //~ prints "abc!"
end m.
