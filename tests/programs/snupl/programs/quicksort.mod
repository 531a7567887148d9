module m;
var data: integer[10]; i: integer;

procedure sort(a: integer[]; low, high: integer);
var pivot, i, j, held: integer;
begin
  if (low >= high) then return end;
  pivot := a[(low + high) / 2]; i := low; j := high;
  while (i <= j) do
    while (a[i] < pivot) do i := i + 1 end;
    while (a[j] > pivot) do j := j - 1 end;
    if (i <= j) then
      held := a[i]; a[i] := a[j]; a[j] := held;
      i := i + 1; j := j - 1
    end
  end;
  sort(a, low, j); sort(a, i, high)
end sort;

begin
  //~ input "31 -4 15 9 26 5 -35 8 9 7"
  while (i < 10) do data[i] := ReadInt(); i := i + 1 end;
  sort(data, 0, 9);
  i := 0;
  while (i < 10) do WriteInt(data[i]); WriteChar(' '); i := i + 1 end
  //~ prints "-35 -4 5 7 8 9 9 15 26 31 "
end m.
