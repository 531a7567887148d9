module m;
var squares: integer[100]; i: integer;

function search(a: integer[]; wanted: integer): integer;
var low, high, middle: integer;
begin
  high := DIM(a, 1);
  while (low < high) do
    middle := (low + high) / 2;
    if (a[middle] = wanted) then return middle end;
    if (a[middle] < wanted) then low := middle + 1 else high := middle end
  end;
  return -1
end search;

begin
  while (i < 100) do squares[i] := i * i; i := i + 1 end;
  WriteInt(search(squares, 1764)); WriteInt(search(squares, 50)); WriteInt(search(squares, 9801)) //~ prints "42-199"
end m.
