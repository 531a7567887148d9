module m;
function gcd(a, b: integer): integer;
begin
  if (b = 0) then return a end;
  return gcd(b, a - a / b * b)
end gcd;
begin
  WriteInt(gcd(ReadInt(), ReadInt())) //~ input "1071 462"
  //~ prints "21"
end m.
