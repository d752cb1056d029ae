# Shuffles a deck, then sorts it again with heapsort, swapping as one would.
12345 init "seed"
def: "rand" [Int] {seed * 1103515245 + 12345 % 2147483648 @>seed, seed swap .%}
def: "exchange" [List, Int, Int] {-3 |> a >nth b (a nth c) >nth c (a nth b) <|}
def: "sift" [List, Int, Int]
  {-3 |>
    {b * 2 + 1 < c} while {
      b * 2 + 1 @>k
      k + 1 < c and {a nth k < (a nth (k + 1))} iff {k + 1 @>k}
      a nth b >= (a nth k) iff {break}
      exchange(a, b, k) @>a, k @>b}
    a
  <|}
get_line >num @>n
0 range< n init "deck"
n - 1 range 1 each {@>i, exchange(deck, i, (i + 1) rand) @>deck}
n // 2 range 0 each {@>i, sift(deck, i, n) @>deck}
n - 1 range 1 each {@>i, sift(exchange(deck, 0, i), 0, i) @>deck}
0 range< n all? {@>i, deck nth i = i} println
