module m;
procedure p(a: boolean[][2]);
begin
  a[0] := a[DIM("xy", 0)] //~ tree (Index:boolean[2] a#2:boolean[][2] (Call:integer DIM "xy":char[3] 0:integer))
end p;
begin
end m.
