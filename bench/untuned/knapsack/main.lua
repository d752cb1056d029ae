-- The 0/1 knapsack by a table of rows, then the longest common subsequence of two texts.
local function best(items, capacity)
  local row = {}
  for room = 0, capacity do row[room] = 0 end
  for _, item in ipairs(items) do
    local weight, value = item[1], item[2]
    for room = capacity, weight, -1 do
      row[room] = math.max(row[room], row[room - weight] + value)
    end
  end
  return row[capacity]
end

local function common(a, b)
  local lengths = {}
  for i = 0, #a do
    lengths[i] = {}
    for j = 0, #b do lengths[i][j] = 0 end
  end
  for i = 1, #a do
    for j = 1, #b do
      if a:byte(i) == b:byte(j) then
        lengths[i][j] = lengths[i - 1][j - 1] + 1
      else
        lengths[i][j] = math.max(lengths[i - 1][j], lengths[i][j - 1])
      end
    end
  end
  return lengths[#a][#b]
end

local n = io.read("n")
local items = {}
for i = 1, n do items[i] = { i * 37 % 91 + 1, i * 53 % 97 } end
print(best(items, n * 10) .. " " .. common(("abcde"):rep(n // 5), ("badce"):rep(n // 5)))
