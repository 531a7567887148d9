module m;
var a, b, c: integer;
begin
  a := 2; b := 3; c := 65536;
  WriteInt(((a + b) * (a - b) - (a * b) / (b - a)) * (c * c + 1)) //~ prints "-11"
end m.
