local s, t, a, b = 1, 0, {}, {}
for _ = 1, tonumber(io.read()) do
  for _ = 1, 100 do s = s * 48271 % 2147483647; a[#a + 1] = s end
  while #a > 0 do
    local x = a[#a]; a[#a] = nil
    if x % 2 == 0 then b[#b + 1] = x else t = (x + t) % 1000003 end
  end
  while #b > 0 do local x = b[#b]; b[#b] = nil; t = (math.floor(x / 2) + t) % 1000003 end
end
print(string.format("%d", t))
