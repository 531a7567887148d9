module m;
function divisors(n: integer): integer;
var d, found: integer;
begin
  while (d < n) do
    d := d + 1;
    if (n / d * d = n) then found := found + 1 end
  end;
  return found
end divisors;
begin
  //~ input "360"
  WriteInt(divisors(ReadInt()))
  //~ prints "24"
end m.
