module m;

function least(a, b: integer): integer;
begin
  if (a < b) then return a else return b end
end least;

function distance(s, t: char[]): integer;
var cost: integer[12][12]; i, j, change: integer;
begin
  while (i < DIM(s, 1)) do
    j := 0;
    while (j < DIM(t, 1)) do
      if ((i = 0) || (j = 0)) then
        cost[i][j] := i + j
      else
        change := cost[i - 1][j - 1];
        if (s[i - 1] # t[j - 1]) then change := change + 1 end;
        cost[i][j] := least(change, least(cost[i - 1][j], cost[i][j - 1]) + 1)
      end;
      j := j + 1
    end;
    i := i + 1
  end;
  return cost[i - 1][j - 1]
end distance;

begin
  WriteInt(distance("kitten", "sitting")); WriteInt(distance("", "four")); WriteInt(distance("same", "same"))
  //~ prints "340"
end m.
