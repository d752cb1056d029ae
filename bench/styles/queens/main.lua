local function safe(placed, column)
  local r = #placed
  for _, c in ipairs(placed) do
    if c == column or math.abs(c - column) == r then return false end
    r = r - 1
  end
  return true
end
local function place(placed, size)
  if #placed == size then return 1 end
  local count = 0
  for c = 0, size - 1 do
    if safe(placed, c) then
      placed[#placed + 1] = c
      count = count + place(placed, size)
      placed[#placed] = nil
    end
  end
  return count
end
print(place({}, tonumber(io.read())))
