module m;
procedure p(k: integer);
var a: integer[5]; i: integer;
begin
  a[k] := 7;
  while (i < 5) do WriteInt(a[i]); i := i + 1 end;
  WriteLn()
end p;
begin
  p(4); p(1) //~ prints "00007\n07000\n"
end m.
