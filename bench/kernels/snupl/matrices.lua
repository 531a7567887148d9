local function filled(n, seed)
  local m = {}
  for i = 1, n do
    m[i] = {}
    for j = 1, n do
      seed = (seed * 75 + 74) % 65537
      m[i][j] = seed // 1000
    end
  end
  return m
end

local function multiply(product, left, right, n)
  for i = 1, n do
    for j = 1, n do
      local sum = 0
      for k = 1, n do sum = sum + left[i][k] * right[k][j] end
      product[i][j] = sum % 101
    end
  end
end

local function trace(m, n)
  local sum = 0
  for i = 1, n do sum = sum + m[i][i] end
  return sum
end

local n, rounds = io.read("n", "n")
local a, b, c = filled(n, 1), filled(n, 2), filled(n, 3)
for _ = rounds, 1, -2 do
  multiply(c, a, b, n)
  multiply(a, c, b, n)
end
print(trace(a, n))
