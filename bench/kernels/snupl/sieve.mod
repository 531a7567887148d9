// A global array: counts the primes below a limit, for several limits.
module sieve;

var composite: boolean[1000000];
    limit, rounds, total: integer;

function primes(limit: integer): integer;
var i, multiple, count: integer;
begin
  i := 0;
  while (i < limit) do composite[i] := false; i := i + 1 end;
  i := 2;
  while (i < limit) do
    if (!composite[i]) then
      count := count + 1;
      multiple := i + i;
      while (multiple < limit) do
        composite[multiple] := true;
        multiple := multiple + i
      end
    end;
    i := i + 1
  end;
  return count
end primes;

begin
  limit := ReadInt(); rounds := ReadInt();
  while (rounds > 0) do
    total := total + primes(limit - rounds);
    rounds := rounds - 1
  end;
  WriteInt(total); WriteLn()
end sieve.
