local function letters(n, seed)
  local text = {}
  for i = 1, n do
    seed = (seed * 75 + 74) % 65537
    text[i] = seed // 8192
  end
  return text
end

local function max(a, b) if a < b then return b else return a end end

local function longest(table, a, b)
  for i = 1, #a do
    for j = 1, #b do
      if a[i] == b[j] then table[i + 1][j + 1] = table[i][j] + 1
      else table[i + 1][j + 1] = max(table[i][j + 1], table[i + 1][j]) end
    end
  end
  return table[#a + 1][#b + 1]
end

local table, total = {}, 0
for i = 1, 601 do
  table[i] = {}
  for j = 1, 601 do table[i][j] = 0 end
end
for i = 0, 59 do total = total + longest(table, letters(600, i), letters(600, i + 100)) end
print(total)
