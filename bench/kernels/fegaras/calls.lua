local function walk(n)
  local seed, x, y, farthest = 1, 0, 0, 0

  local function random(bound)
    seed = (seed * 1021 + 24631) % 1048573
    return seed % bound
  end
  local function abs(a) if a < 0 then return -a else return a end end
  local function max(a, b) if a > b then return a else return b end end
  local function min(a, b) if a < b then return a else return b end end
  local function clamp(a) return max(-5000, min(a, 5000)) end
  local function moved(a) return clamp(a + random(7) - 3) end
  local function step()
    x = moved(x)
    y = moved(y)
    farthest = max(farthest, abs(x) + abs(y))
  end

  for _ = 1, n do step() end
  return farthest * 10000 + abs(x - y)
end

print(walk(io.read("n")))
