module m;
var a: integer[3]; i: integer;
begin
  while (i <= 3) do
    a[i] := i; //~ fault index-out-of-range
    WriteInt(i); i := i + 1
  end
  //~ prints "012"
end m.
