-- Linked lists, as in the other versions.
local function upto(a, b)
  if a > b then return nil end
  return { a, upto(a + 1, b) }
end
local function map(f, l)
  if not l then return nil end
  return { f(l[1]), map(f, l[2]) }
end
local function filter(p, l)
  if not l then return nil end
  if p(l[1]) then return { l[1], filter(p, l[2]) } end
  return filter(p, l[2])
end
local function fold(f, sum, l)
  while l do sum, l = f(sum, l[1]), l[2] end
  return sum
end
local sum = 0
for i = 4500, 1, -1 do
  local evens = filter(function(n) return n % 2 == 0 end, map(function(n) return n * i end, upto(1, 1000)))
  sum = fold(function(a, b) return a + b end, sum, evens)
end
print(string.format("%d", sum))
