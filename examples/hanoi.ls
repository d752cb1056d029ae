# The towers of Hanoi, with the global stacks A, B and C for pegs.

def: "show_pegs" [] {"{:<12}{:<12}{}" format (collect: {@*A @*B @*C}) println}

# `get` pops a global stack, and `set` pushes on one.
def: "move_disc" [Char, Char] {swap get .set show_pegs}

# Moves a discs from peg b to peg c, by way of peg d.
def: "move_tower" [Int, Char, Char, Char]
  {-4 |>
    a > 0 iff {
      move_tower(a - 1, b, d, c)
      move_disc(b, c)
      move_tower(a - 1, d, c, b)}
  <|}

3 range 1 each {@>A}
show_pegs
move_tower(3, `A, `C, `B)
