// Sorting: quicksort of pseudo-random numbers, through an open array.
module quicksort;

var numbers: integer[1000000];
    n, rounds, seed, checksum, i: integer;

procedure sort(a: integer[]; low, high: integer);
var i, j, pivot, swapped: integer;
begin
  if (low >= high) then return end;
  pivot := a[(low + high) / 2];
  i := low; j := high;
  while (i <= j) do
    while (a[i] < pivot) do i := i + 1 end;
    while (a[j] > pivot) do j := j - 1 end;
    if (i <= j) then
      swapped := a[i]; a[i] := a[j]; a[j] := swapped;
      i := i + 1; j := j - 1
    end
  end;
  sort(a, low, j); sort(a, i, high)
end sort;

begin
  n := ReadInt(); rounds := ReadInt();
  while (rounds > 0) do
    i := 0;
    while (i < n) do
      seed := seed * 1021 + 24631;
      seed := seed - seed / 1048573 * 1048573;
      numbers[i] := seed;
      i := i + 1
    end;
    sort(numbers, 0, n - 1);
    checksum := checksum + numbers[n / 3];
    rounds := rounds - 1
  end;
  WriteInt(checksum); WriteLn()
end quicksort.
