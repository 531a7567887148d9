module m;
function factorial(n: integer): integer;
var product: integer;
begin
  product := 1;
  while (n > 1) do product := product * n; n := n - 1 end;
  return product
end factorial;
begin
  //~ input "20"
  WriteInt(factorial(ReadInt()))
  //~ prints "-2102132736"
end m.
