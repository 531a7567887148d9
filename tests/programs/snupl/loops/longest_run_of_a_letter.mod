module m;
function longest(text: char[]; from: integer): integer;
var run, best: integer; last: char;
begin
  while (text[from] # '\0') do
    if (text[from] = last) then run := run + 1 else run := 1 end;
    if (run > best) then best := run end;
    last := text[from]; from := from + 1
  end;
  return best
end longest;
begin
  //~ input "3"
  WriteInt(longest("aaaaaabbbccccdde", ReadInt()))
  //~ prints "4"
end m.
