module m;
function triples(limit: integer): integer;
var a, b, c, found: integer;
begin
  while (c < limit) do
    c := c + 1; b := 1;
    while (b < c) do
      a := 1;
      while (a < b) do
        if (a * a + b * b = c * c) then found := found + 1 end;
        a := a + 1
      end;
      b := b + 1
    end
  end;
  return found
end triples;
begin
  //~ input "26"
  WriteInt(triples(ReadInt()))
  //~ prints "9"
end m.
