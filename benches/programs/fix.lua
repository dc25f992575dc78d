local function fix(f) return f(function(n) return fix(f)(n) end) end
local function f(g)
  return function(n)
    if n < 2 then return n end
    return g(n - 1) + g(n - 2)
  end
end
print(fix(f)(34))
