-- A queueing simulation whose whole state is one table.
local function arrive(state)
  state.seed = (state.seed * 1103515245 + 12345) % 2147483648
  if state.seed // 65536 % 10 < 4 then
    state.tail = state.tail + 1
    state.waiting[state.tail] = { since = state.clock, floor = state.seed // 256 % 20 }
  end
end

local function serve(state)
  if state.tail >= state.head and state.clock % 2 == 0 then
    local person = state.waiting[state.head]
    state.waiting[state.head] = nil
    state.head = state.head + 1
    state.delay = state.delay + state.clock - person.since
    state.visits[person.floor] = (state.visits[person.floor] or 0) + 1
  end
end

local function tick(state)
  arrive(state)
  serve(state)
  state.clock = state.clock + 1
end

local state = { seed = 7, clock = 0, waiting = {}, head = 1, tail = 0, delay = 0, visits = {} }
for _ = 1, io.read("n") do tick(state) end

local visits = 0
for _, count in pairs(state.visits) do visits = visits + count end
print(state.delay + visits)
