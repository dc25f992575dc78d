local sum = 0
for i = 0, 8999 do
  for j = 0, 8999 do sum = sum + i * j end
end
print(string.format("%d", sum))
