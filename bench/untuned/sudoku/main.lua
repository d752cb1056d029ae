-- Counts the solutions of a sudoku by backtracking, N times. Cells count from 0, as in main.ls.
local function fits(board, cell, digit)
  local row, column = cell // 9, cell % 9
  for i = 0, 8 do
    if board[row * 9 + i + 1] == digit
      or board[i * 9 + column + 1] == digit
      or board[(row // 3 * 3 + i // 3) * 9 + column // 3 * 3 + i % 3 + 1] == digit
    then
      return false
    end
  end
  return true
end

local function solve(board, cell)
  if cell == 81 then return 1 end
  if board[cell + 1] ~= 0 then return solve(board, cell + 1) end
  local solutions = 0
  for digit = 1, 9 do
    if fits(board, cell, digit) then
      board[cell + 1] = digit
      solutions = solutions + solve(board, cell + 1)
      board[cell + 1] = 0
    end
  end
  return solutions
end

local digits = "530070000600195000098000060800060003400803001700020006060000280000419005000080079"
local puzzle = {}
for digit in digits:gmatch(".") do puzzle[#puzzle + 1] = tonumber(digit) end

local total = 0
for _ = 1, io.read("n") do total = total + solve(puzzle, 0) end
print(total)
