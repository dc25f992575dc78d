local function sum(n)
  if n == 0 then return 0 end
  return n + sum(n - 1)
end
local total = 0
for i = 4000, 1, -1 do total = total + sum(10000 + i) end
print(string.format("%d", total))
