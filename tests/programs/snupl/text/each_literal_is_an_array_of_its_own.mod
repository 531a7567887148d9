module m;
var i: integer;
procedure spoil(s: char[]); begin WriteStr(s); s[0] := 'X' end spoil;
begin
  while (i < 2) do spoil("ab"); i := i + 1 end;
  WriteStr("ab") //~ prints "abXbab"
end m.
