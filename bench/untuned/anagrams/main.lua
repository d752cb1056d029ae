-- Makes words, groups them by their letters, and reports on the groups.
local seed = 99

local function rand(bound)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed // 65536 % bound
end

local function new_word()
  local word = ""
  for _ = 1, rand(3) + 4 do
    local place = rand(9) + 1
    word = word .. ("etaoinshr"):sub(place, place)
  end
  return word
end

local function signature(word)
  local letters = {}
  for letter in word:gmatch(".") do letters[#letters + 1] = letter end
  table.sort(letters)
  return table.concat(letters)
end

local words = {}
for i = 1, io.read("n") do words[i] = new_word() end

local groups = {}
for _, word in ipairs(words) do
  local key = signature(word)
  groups[key] = groups[key] or {}
  table.insert(groups[key], word)
end

local distinct = 0
for _, group in pairs(groups) do
  if #group > 3 then
    local seen = {}
    for _, word in ipairs(group) do
      if not seen[word] then
        seen[word] = true
        distinct = distinct + 1
      end
    end
  end
end

local palindromes = 0
for _, word in ipairs(words) do
  if word == word:reverse() then palindromes = palindromes + 1 end
end
print(distinct .. " " .. palindromes)
