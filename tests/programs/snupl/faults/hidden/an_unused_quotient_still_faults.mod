module m;
procedure p(n: integer);
var unused: integer;
begin
  WriteInt(n); //~ prints "10"
  unused := 1 / n //~ fault division-by-zero
end p;
begin
  p(1); p(0); p(2)
end m.
