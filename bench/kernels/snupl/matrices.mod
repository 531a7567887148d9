// Open arrays: multiplies matrices whose shape the procedures do not know.
module matrices;

var a, b, c: integer[200][200];
    n, rounds: integer;

procedure fill(m: integer[][]; n, seed: integer);
var i, j: integer;
begin
  while (i < n) do
    j := 0;
    while (j < n) do
      seed := seed * 75 + 74;
      seed := seed - seed / 65537 * 65537;
      m[i][j] := seed / 1000;
      j := j + 1
    end;
    i := i + 1
  end
end fill;

// product := left * right, modulo 101
procedure multiply(product, left, right: integer[][]; n: integer);
var i, j, k, sum: integer;
begin
  while (i < n) do
    j := 0;
    while (j < n) do
      sum := 0; k := 0;
      while (k < n) do
        sum := sum + left[i][k] * right[k][j];
        k := k + 1
      end;
      product[i][j] := sum - sum / 101 * 101;
      j := j + 1
    end;
    i := i + 1
  end
end multiply;

function trace(m: integer[][]; n: integer): integer;
var i, sum: integer;
begin
  while (i < n) do sum := sum + m[i][i]; i := i + 1 end;
  return sum
end trace;

begin
  n := ReadInt(); rounds := ReadInt();
  fill(a, n, 1); fill(b, n, 2);
  while (rounds > 0) do
    multiply(c, a, b, n); multiply(a, c, b, n);
    rounds := rounds - 2
  end;
  WriteInt(trace(a, n)); WriteLn()
end matrices.
