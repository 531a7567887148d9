module m;
function spread(n: integer): integer;
var value, least, most: integer;
begin
  least := 1000;
  while (n > 0) do
    value := ReadInt();
    if (value < least) then least := value end;
    if (value > most) then most := value end;
    n := n - 1
  end;
  return most - least
end spread;
begin
  //~ input "12 5 9 14 3 27 8 1 19 6 22 11 4"
  WriteInt(spread(ReadInt()))
  //~ prints "26"
end m.
