module m;
function power(exponent: integer): integer;
var base, result: integer;
begin
  base := 7; result := 1;
  while (exponent > 0) do
    if (exponent / 2 * 2 # exponent) then result := result * base - result * base / 1009 * 1009 end;
    base := base * base - base * base / 1009 * 1009;
    exponent := exponent / 2
  end;
  return result
end power;
begin
  //~ input "123456"
  WriteInt(power(ReadInt()))
  //~ prints "985"
end m.
