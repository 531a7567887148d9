local composite = {}

local function primes(limit)
  local count = 0
  for i = 0, limit - 1 do composite[i] = false end
  for i = 2, limit - 1 do
    if not composite[i] then
      count = count + 1
      for multiple = i + i, limit - 1, i do composite[multiple] = true end
    end
  end
  return count
end

local limit, rounds = io.read("n", "n")
local total = 0
for round = rounds, 1, -1 do total = total + primes(limit - round) end
print(total)
