# Counts the ways to place N queens, with early exits from loops.
def: "safe?" [List, Int]
  {-2 |> a len @>r
    a each {@>c c = b or (c - b abs = r) iff {false exit} r dec @>r}
    true <|}
def: "place" [List, Int]
  {-2 |> a len = b if {1} {0 0 range< b each {@>c a safe? c iff {+ place(a append c, b)}}} <|}
[] place (get_line >num) println
