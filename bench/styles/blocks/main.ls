# Passes blocks to words that run them.
def: "twice" [Int, Block] {dup {eval} dip eval}
def: "sum_of" [Int, Block] {-2 |> 0 a times* {@!b .+ % 1_000_003} <|}
[{* 3} {+ 7} {{inc} .twice} {dup .* % 1_001}] @>L
0 get_line >num times {L each {@>f + (500 sum_of f)}} println
