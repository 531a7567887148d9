local function steps(x, y)
  local re, im, count = 0.0, 0.0, 0
  while count < 200 and re * re + im * im <= 4.0 do
    re, im = re * re - im * im + x, 2.0 * re * im + y
    count = count + 1
  end
  return count
end

local size, total = io.read("n"), 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    total = total + steps(2.5 * column / size - 2.0, 2.5 * row / size - 1.25)
  end
end
print(total)
