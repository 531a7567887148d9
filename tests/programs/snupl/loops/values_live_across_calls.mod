module m;
function table(n: integer): integer;
var i, sum, odd: integer;
begin
  while (i < n) do
    i := i + 1; sum := sum + i; odd := odd + 2 * i - 1;
    WriteInt(odd - sum); WriteChar(' ')
  end;
  return sum
end table;
begin
  //~ input "12"
  WriteInt(table(ReadInt()))
  //~ prints "0 1 3 6 10 15 21 28 36 45 55 66 78"
end m.
