local size, rows, square = tonumber(io.read()), {}, {}
for i = 1, size do
  rows[i] = {}
  for j = 1, size do rows[i][j] = ((j - 1) * (i - 1) + 1) % 17 + 0.0 end
end
for i = 1, size do
  local row = {}
  for j = 1, size do
    local cell = 0.0
    for k = 1, size do cell = cell + rows[i][k] * rows[k][j] end
    row[j] = cell
  end
  square[i] = row
end
local trace = 0.0
for i = 1, size do trace = trace + square[i][i] end
print(string.format("%d", trace))
