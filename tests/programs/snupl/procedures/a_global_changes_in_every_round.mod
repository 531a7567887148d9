//~ hint a load may leave a loop only if nothing in the loop stores there
module rounds;
var total: integer;

procedure add(depth, k: integer);
var i: integer;
begin
  while (i < 10) do
    total := total + k * k + k * k + (2 * 3 + 4);
    i := i + 1
  end;
  WriteInt(total); WriteChar(' '); //~ prints "120 300 580 "
  if (depth > 0) then add(depth - 1, k + 1) end;
  WriteInt(depth) //~ prints "012"
end add;

begin
  add(2, 1)
end rounds.
