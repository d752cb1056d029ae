local limit, total, i = tonumber(io.read()), 0, 1
while i <= limit do
  total, i = total + i, i + 1
end

print(string.format("%d", total))
