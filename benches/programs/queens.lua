local function safe(row, distance, placed)
  while placed do
    local other = placed[1]
    if other == row or other + distance == row or row + distance == other then return false end
    distance, placed = distance + 1, placed[2]
  end
  return true
end
local function count(left, placed)
  if left == 0 then return 1 end
  local ways = 0
  for row = 1, 12 do
    if safe(row, 1, placed) then ways = ways + count(left - 1, { row, placed }) end
  end
  return ways
end
print(count(12, nil))
