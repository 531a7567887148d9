module m;
var row, column: integer;
begin
  while (row < 3) do
    row := row + 1; column := 0;
    while (column < row) do WriteChar('*'); column := column + 1 end;
    WriteLn()
  end
  //~ prints "*\n**\n***\n"
end m.
