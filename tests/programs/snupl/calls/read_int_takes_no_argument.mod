module m;
var n: integer;
begin
  ReadInt(n) //~ error argument-count
end m.
