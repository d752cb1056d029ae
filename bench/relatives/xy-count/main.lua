local total, n = 0, 50000000
while n > 0 do
  total, n = total + n, n - 1
end

print(string.format("%d", total))
