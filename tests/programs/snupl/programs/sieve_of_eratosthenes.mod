module m;
var composite: boolean[1000]; n, multiple, primes, largest: integer;
begin
  n := 2;
  while (n < 1000) do
    if (!composite[n]) then
      primes := primes + 1; largest := n; multiple := n * n;
      while (multiple < 1000) do composite[multiple] := true; multiple := multiple + n end
    end;
    n := n + 1
  end;
  WriteInt(primes); WriteChar(' '); WriteInt(largest) //~ prints "168 997"
end m.
