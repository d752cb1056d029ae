local function twice(x, f) return f(f(x)) end
local function inc(x) return x + 1 end
local function sum_of(n, f)
  local sum = 0
  for i = n, 1, -1 do sum = (sum + f(i)) % 1000003 end
  return sum
end
local blocks = {
  function(x) return x * 3 end, function(x) return x + 7 end,
  function(x) return twice(x, inc) end, function(x) return x * x % 1001 end,
}
local total = 0
for _ = 1, tonumber(io.read()) do
  for _, f in ipairs(blocks) do total = total + sum_of(500, f) end
end
print(string.format("%d", total))
