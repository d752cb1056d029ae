# Conway's Game of Life on a plane without edges. The world is the List of its living cells, each [x y].

def: "+" [List, List] {.zip map {sum}}    # a core word can be taught new types

def: "neighbours" [List]
  {@>c, [[-1 -1] [0 -1] [1 -1] [-1 0] [1 0] [-1 1] [0 1] [1 1]] map {+ c}}

# A cell lives with three neighbours, or with two if it lived before.
def: "generation" [List]
  {@>w
  w map {neighbours} flatten tally @>n
  n keys filter {@>c, n at c = 3 or {n at c = 2 and {c in w}}}}

def: "draw" [List]
  {@>w
  0 range 3 each {
    @>y
    0 range 3 map {@>x, collect: {x y} in w if "#" "."} join "" println}}

[[1 0] [2 1] [0 2] [1 2] [2 2]]           # a glider
dup draw cr
4 times {generation} draw
