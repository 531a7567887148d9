module m;
var row: integer[3];
begin
  row[0][0] := 1 //~ error not-an-array
end m.
