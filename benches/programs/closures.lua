local function adder(n)
  local twice = n + n
  return function(x) return x + twice end
end
local function compose(f, g) return function(x) return f(g(x)) end end
local sum = 0
for i = 12000000, 1, -1 do sum = compose(adder(i), adder(1))(sum) end
print(string.format("%d", sum))
