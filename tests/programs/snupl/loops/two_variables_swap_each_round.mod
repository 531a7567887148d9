module m;
function fibonacci(n: integer): integer;
var a, b, next: integer;
begin
  b := 1;
  while (n > 0) do next := a + b; a := b; b := next; n := n - 1 end;
  return a
end fibonacci;
begin
  //~ input "40"
  WriteInt(fibonacci(ReadInt()))
  //~ prints "102334155"
end m.
