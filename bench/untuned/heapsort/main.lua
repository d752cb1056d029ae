-- Shuffles a deck, then sorts it again with heapsort. Places count from 0, as in main.ls.
local seed = 12345

local function rand(bound)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed % bound
end

local function exchange(deck, i, j)
  deck[i + 1], deck[j + 1] = deck[j + 1], deck[i + 1]
end

local function sift(deck, parent, size)
  while parent * 2 + 1 < size do
    local child = parent * 2 + 1
    if child + 1 < size and deck[child + 1] < deck[child + 2] then child = child + 1 end
    if deck[parent + 1] >= deck[child + 1] then break end
    exchange(deck, parent, child)
    parent = child
  end
end

local n = io.read("n")
local deck = {}
for i = 0, n - 1 do deck[i + 1] = i end
for i = n - 1, 1, -1 do exchange(deck, i, rand(i + 1)) end

for i = n // 2, 0, -1 do sift(deck, i, n) end
for i = n - 1, 1, -1 do
  exchange(deck, 0, i)
  sift(deck, 0, i)
end

local sorted = true
for i = 0, n - 1 do
  if deck[i + 1] ~= i then sorted = false end
end
print(sorted)
