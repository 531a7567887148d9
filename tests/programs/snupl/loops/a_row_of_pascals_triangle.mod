module m;
function middle(n: integer): integer;
var row: integer[21]; i, j: integer;
begin
  row[0] := 1;
  while (i < n) do
    i := i + 1; j := i;
    while (j > 0) do row[j] := row[j] + row[j - 1]; j := j - 1 end
  end;
  return row[n / 2]
end middle;
begin
  //~ input "20"
  WriteInt(middle(ReadInt()))
  //~ prints "184756"
end m.
