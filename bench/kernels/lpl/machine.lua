local function run(code, a)
  local b, next = 0, 0
  while next < #code do
    local operation = code[next + 1]
    if operation == 0 then a = a + b
    elseif operation == 1 then b = a // 3
    elseif operation == 2 then a = a + 17
    elseif operation == 3 then if a < b then next = next + 1 end
    elseif operation == 4 then a = a // 2
    elseif operation == 5 then b = b + next
    else a = a % 1000 end
    next = next + 1
  end
  return a + b
end

local code, seed, result = {}, 0, 0
for i = 1, 200 do
  seed = (seed * 75 + 74) % 65537
  code[i] = seed // 9400
end
for i = 0, 199999 do result = run(code, result + i) end
print(result)
