local buckets = {}
for i = 1, 4093 do buckets[i] = false end

local function find(key)
  local link, result = buckets[key % 4093 + 1], false
  while link and not result do
    if link.key == key then result = link else link = link.next end
  end
  if not result then
    result = { key = key, count = 0, next = buckets[key % 4093 + 1] }
    buckets[key % 4093 + 1] = result
  end
  return result
end

local seed, total = 0, 0
for _ = 1, 4000000 do
  seed = (seed * 48271 + 11) % 2147483647
  local found = find(seed % 20000)
  found.count = found.count + 1
  total = total + found.count
end
print(total)
