local function tree(depth) if depth == 0 then return {} end return { tree(depth - 1), tree(depth - 1) } end
local function nodes(t) if #t == 0 then return 1 end return nodes(t[1]) + nodes(t[2]) + 1 end
local total = 0
for _ = 1, tonumber(io.read()) do total = total + nodes(tree(14)) end
print(total)
