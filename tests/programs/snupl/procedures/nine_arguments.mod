module m;
function digits(a, b, c, d, e, f, g: integer; h: char; i: integer): integer;
begin
  WriteChar(h);
  return ((((((a * 10 + b) * 10 + c) * 10 + d) * 10 + e) * 10 + f) * 10 + g) * 10 + i
end digits;
begin
  WriteInt(digits(1, 2, 3, 4, 5, 6, 7, '#', 8)) //~ prints "#12345678"
end m.
