# A tree-walking evaluator for expressions that are Lists, with Maps as environments.
def: "evaluate" [Int, Map] {drop}
def: "evaluate" [String, Map] {swap .at}
def: "evaluate" [List, Map]
  {-2 |>
    a first match [
      ["+" {a nth 1 evaluate b + (a nth 2 evaluate b)}]
      ["-" {a nth 1 evaluate b - (a nth 2 evaluate b)}]
      ["<" {a nth 1 evaluate b < (a nth 2 evaluate b)}]
      ["if" {a nth 1 evaluate b if {a nth 2 evaluate b} {a nth 3 evaluate b}}]
      ["call" {b at (a nth 1) evaluate (b put "n" (a nth 2 evaluate b))}]]
  <|}
["if" ["<" "n" 2] "n" ["+" ["call" "fib" ["-" "n" 1]] ["call" "fib" ["-" "n" 2]]]] @>f
f evaluate ([] >map put "fib" f put "n" (get_line >num)) println
