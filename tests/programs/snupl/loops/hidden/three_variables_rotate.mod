module m;
function tribonacci(n: integer): integer;
var a, b, c, next: integer;
begin
  c := 1;
  while (n > 0) do next := a + b + c; a := b; b := c; c := next; n := n - 1 end;
  return a
end tribonacci;
begin
  //~ input "25"
  WriteInt(tribonacci(ReadInt()))
  //~ prints "755476"
end m.
