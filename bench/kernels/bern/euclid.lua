local total = 0
for i = 1, 1000 do
  for j = 1, 1000 do
    local a, b = i, j
    while a ~= b do
      if a > b then a = a - b else b = b - a end
    end
    total = total + a
  end
end
print(total)
