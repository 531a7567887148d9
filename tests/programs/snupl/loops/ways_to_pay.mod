module m;
function ways(amount: integer): integer;
var known: integer[101]; coin, i: integer;
begin
  known[0] := 1; coin := 1;
  while (coin <= amount) do
    i := coin;
    while (i <= amount) do known[i] := known[i] + known[i - coin]; i := i + 1 end;
    coin := coin * 2
  end;
  return known[amount]
end ways;
begin
  //~ input "100"
  WriteInt(ways(ReadInt()))
  //~ prints "9828"
end m.
