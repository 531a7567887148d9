module m;
var step, power, next: integer[2][2]; n: integer;

procedure multiply(a, b, product: integer[][]);
var i, j, k: integer;
begin
  while (i < DIM(a, 1)) do
    j := 0;
    while (j < DIM(b, 2)) do
      product[i][j] := 0; k := 0;
      while (k < DIM(a, 2)) do product[i][j] := product[i][j] + a[i][k] * b[k][j]; k := k + 1 end;
      j := j + 1
    end;
    i := i + 1
  end
end multiply;

begin
  step[0][0] := 1; step[0][1] := 1; step[1][0] := 1;
  power := step; n := ReadInt(); //~ input "30"
  while (n > 1) do multiply(power, step, next); power := next; n := n - 1 end;
  WriteInt(power[0][1]) //~ prints "832040"
end m.
