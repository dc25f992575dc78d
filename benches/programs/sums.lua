local sum = 0
for i = 0, 2999 do
  for j = 0, 2999 do sum = sum + i * j end
end
print(string.format("%d", sum))
