module m;
function mix(a, b, c, d, e, f, g, h: integer): integer;
begin
  return a - b + c - d + e - f + g * h
end mix;
begin
  WriteInt(mix(1, mix(8, 7, 6, 5, 4, 3, 2, 1), 3, 4, 5, 6, mix(0, 0, 0, 0, 0, 0, 2, 3), 7)) //~ prints "36"
end m.
