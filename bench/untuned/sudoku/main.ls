# Counts the solutions of a sudoku by backtracking, N times.
def: "fits?" [List, Int, Int]
  {-3 |>
    b // 9 @>r, b % 9 @>k
    0 range< 9 all? {
      @>i
      a nth (r * 9 + i) != c
      and {a nth (i * 9 + k) != c}
      and {a nth (r // 3 * 3 + (i // 3) * 9 + (k // 3 * 3) + (i % 3)) != c}}
  <|}
def: "solve" [List, Int]
  {-2 |>
    b = 81 if {1} {
      a nth b != 0 if {a solve (b + 1)} {
        1 range 9 filter {@>d, fits?(a, b, d)} map {@>d, a >nth b d solve (b + 1)} sum}}
  <|}
"530070000600195000098000060800060003400803001700020006060000280000419005000080079" chars map {>num} init "puzzle"
0 get_line >num times {+ (puzzle solve 0)} println
