local n = tonumber(io.read())
local function text(s)
  local parts = {}
  for i = 1, n do s = s * 48271 % 2147483647; parts[i] = ("acgt"):sub(s % 4 + 1, s % 4 + 1) end
  return table.concat(parts)
end
local x, y, g = text(1), text(2), {}
for i = 1, n + 1 do
  g[i] = {}
  for j = 1, n + 1 do g[i][j] = 0 end
end
for i = 1, n do
  local r, above = g[i + 1], g[i]
  for j = 1, n do
    if x:byte(i) == y:byte(j) then r[j + 1] = above[j] + 1 else r[j + 1] = math.max(above[j + 1], r[j]) end
  end
end
print(g[n + 1][n + 1])
