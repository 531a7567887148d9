module m;
function remainder(a, b: integer): integer; begin return a - a / b * b end remainder;
function survivor(people: integer): integer;
var size, place: integer;
begin
  size := 1;
  while (size < people) do size := size + 1; place := remainder(place + 3, size) end;
  return place + 1
end survivor;
begin
  //~ input "41"
  WriteInt(survivor(ReadInt()))
  //~ prints "31"
end m.
