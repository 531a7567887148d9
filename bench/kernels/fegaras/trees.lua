local function insert(t, key)
  if not t then return { left = false, key = key, right = false } end
  if key < t.key then t.left = insert(t.left, key) else t.right = insert(t.right, key) end
  return t
end

local function depths(t, depth)
  if not t then return 0 end
  return depth + depths(t.left, depth + 1) + depths(t.right, depth + 1)
end

local n, rounds = io.read("n", "n")
local seed, total = 0, 0
for _ = 1, rounds do
  local root = false
  for _ = 1, n do
    seed = (seed * 1021 + 24631) % 1048573
    root = insert(root, seed)
  end
  total = total + depths(root, 1)
end
print(total)
