module m;
var column: integer[6];

function safe(row, at: integer): boolean;
var above, apart: integer;
begin
  while (above < row) do
    apart := column[above] - at;
    if ((apart = 0) || (apart = row - above) || (apart = above - row)) then return false end;
    above := above + 1
  end;
  return true
end safe;

function ways(row: integer): integer;
var at, found: integer;
begin
  if (row = DIM(column, 1)) then return 1 end;
  while (at < DIM(column, 1)) do
    if (safe(row, at)) then column[row] := at; found := found + ways(row + 1) end;
    at := at + 1
  end;
  return found
end ways;

begin
  WriteInt(ways(0)) //~ prints "4"
end m.
