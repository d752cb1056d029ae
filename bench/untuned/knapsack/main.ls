# The 0/1 knapsack by a table of rows, then the longest common subsequence of two texts.
def: "best" [List, Int]
  {-2 |>
    0 range b map {drop 0} @>t
    a each {
      unpack @>v @>w
      b range w each {@>c, t >nth c (t nth c max (t nth (c - w) + v)) @>t}}
    t last
  <|}
def: "common" [String, String]
  {-2 |>
    0 range (a len) map {drop 0 range (b len) map {drop 0}} @>t
    1 range (a len) each {
      @>i
      1 range (b len) each {
        @>j
        a nth (i - 1) = (b nth (j - 1))
        if {t nth (i - 1) nth (j - 1) + 1} {t nth (i - 1) nth j max (t nth i nth (j - 1))} @>v
        t >nth i (t nth i >nth j v) @>t}}
    t last last
  <|}
get_line >num @>n
1 range n map {@>i, collect: {i * 37 % 91 + 1, i * 53 % 97}} best (n * 10) print " " print
("abcde" * (n // 5)) common ("badce" * (n // 5)) println
