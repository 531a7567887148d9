local columns, rising, falling = {}, {}, {}
for i = 1, 24 do columns[i], rising[i], falling[i] = false, false, false end

local function mark(row, column, taken)
  columns[column] = taken
  rising[row + column] = taken
  falling[row - column + 12] = taken
end

local function place(row)
  if row > 12 then return 1 end
  local ways = 0
  for column = 1, 12 do
    if not columns[column] and not rising[row + column] and not falling[row - column + 12] then
      mark(row, column, true)
      ways = ways + place(row + 1)
      mark(row, column, false)
    end
  end
  return ways
end

print(place(1))
