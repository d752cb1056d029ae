-- Counts the words of N megabytes of made-up text, and then those of the rest of standard input.
local megabytes = tonumber(io.read("*l"))
local seed, text, counts = 1, {}, {}

local function count_words(line)
  for word in line:gmatch("%S+") do
    counts[word] = (counts[word] or 0) + 1
  end
end

for line = 1, 10000 do
  local words = {}
  for word = 1, 10 do
    seed = seed * 48271 % 2147483647
    words[word] = string.format("word%d", math.floor(seed % 20000 / (seed % 7 + 1)) + 10000)
  end
  text[line] = table.concat(words, " ")
end

for _ = 1, megabytes do
  for _, line in ipairs(text) do count_words(line) end
end
for line in io.lines() do count_words(line) end

local checksum = 0
for _, count in pairs(counts) do checksum = checksum + count * count + 1 end
print(string.format("%d", checksum))
