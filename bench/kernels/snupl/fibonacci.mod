// Recursion: the n-th Fibonacci number, the slow way.
module fibonacci;

function fib(n: integer): integer;
begin
  if (n < 2) then return n end;
  return fib(n - 1) + fib(n - 2)
end fib;

begin
  WriteInt(fib(ReadInt())); WriteLn()
end fibonacci.
