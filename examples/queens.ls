# Eight queens, none of which attacks another. A board is the List of the queens' columns, row by row.

8 init "size"

# Whether a queen in column b of the next row is out of reach of those on board a.
def: "safe?" [List, Int]
  {-2 |>
    a enumerate all? {
      unpack - b abs @>d, @>r
      d != 0 and {a len - r != d}}
  <|}

# Leaves every full board that begins with this one.
def: "solutions" [List]
  {-1 |>
    a len = size if {a} else {
      0 range< size each {@>c, a safe? c iff {a append c solutions}}}
  <|}

def: "draw" [List] {each {@>c, ". " * c + "Q" + (" ." * (size - c - 1)) println}}

collect: {[] solutions}
len* print " solutions; the first is" println
first draw
