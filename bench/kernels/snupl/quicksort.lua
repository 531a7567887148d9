local function sort(a, low, high)
  if low >= high then return end
  local pivot, i, j = a[(low + high) // 2], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  sort(a, low, j)
  sort(a, i, high)
end

local n, rounds = io.read("n", "n")
local numbers, seed, checksum = {}, 0, 0
for _ = 1, rounds do
  for i = 1, n do
    seed = (seed * 1021 + 24631) % 1048573
    numbers[i] = seed
  end
  sort(numbers, 1, n)
  checksum = checksum + numbers[n // 3 + 1]
end
print(checksum)
