module m;
function churn(n: integer): integer;
var a, b, c, d, e, f, g, h, i, j, k, l, o, p, q, r: integer;
begin
  a := 1; b := 2; c := 3; d := 4; e := 5; f := 6; g := 7; h := 8;
  i := 9; j := 10; k := 11; l := 12; o := 13; p := 14; q := 15; r := 16;
  while (n > 0) do
    a := a + b; b := b + c; c := c + d; d := d + e;
    e := e + f; f := f + g; g := g + h; h := h + i;
    i := i + j; j := j + k; k := k + l; l := l + o;
    o := o + p; p := p + q; q := q + r; r := r + a;
    n := n - 1
  end;
  return a - r
end churn;
begin
  //~ input "20"
  WriteInt(churn(ReadInt()))
  //~ prints "-10467094"
end m.
