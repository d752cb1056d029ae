local counts, s, total = {}, 1, 0
for _ = 1, tonumber(io.read()) do
  s = s * 48271 % 2147483647
  local key = string.format("%d", s % 5000)
  counts[key] = (counts[key] or 0) + 1
end
for _, count in pairs(counts) do total = total + count * count end
print(string.format("%d", total))
