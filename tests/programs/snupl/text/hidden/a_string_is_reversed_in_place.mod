module m;
procedure reverse(s: char[]);
var i, j: integer; c: char;
begin
  j := DIM(s, 1) - 2;
  while (i < j) do c := s[i]; s[i] := s[j]; s[j] := c; i := i + 1; j := j - 1 end;
  WriteStr(s)
end reverse;
begin
  reverse("stressed"); WriteStr(" é") //~ prints "desserts \xc3\xa9"
end m.
