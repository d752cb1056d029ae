1 {dup < 50} while {* 4}                            # → 64
100 {inc} until {true}                              # → 101
0 -3 times {inc}                                    # → 0
3 times* {print}                                    # prints: 321
for: [{10} {dup > 7} {dec}] {dup print}             # → 7  # prints: 1098
0 3 times {4 times {inc}}                           # → 12

# Conditions that are no good Bool
none @>c  {c} while {1} 2                           # → 2
{5} while {1} 2                                     # → 2  # fails: the condition gave Int, not a Bool

# Collections
{1 2} map {dup}  [1 2] map {drop}  7 map {inc}      # → {1 1 2 2} [] [8]
10 [1] map {over .+}                                # → 10 [11]
{1 2 3} filter {!= 2}                               # → [1, 3]
[] reduce {.+}  [8 2 1] reduce {.-}                 # → [] 5
[1 3 7] pairwise {swap .-}  [1 3 7] map_reduce {.+} # → [2, 4] [4, 11]
"text" each {len}                                   # → 4

# Several actions
[1 2] apply_each [{inc} negate]                     # → 2 3 -1 -2
100 [1 2] apply_each [{.+} {.*}]                    # → 206
5 @>a  [1] apply_map [{+ a} {* a}]                  # → [6] [5]
[1 2] [{print} {negate print}] {"|" print} .apply_each_then   # prints: 12|-1-2|
{2 3} {inc} {sqr} bi_map                            # → {3 4} {4 9}

# A list that a variable holds is changed without its copies changing.
[] @>l  200 times* {l swap .append @>l  l len = 100 iff {l @>k}}
k len  l len  k last                                # → 100 200 101
0 range< 100 dup @>l  l >nth 5 0 @>l  nth 5  l nth 5   # → 5 0

# A deferred word in a table is an action like any other. Only `eval` treats it as a program would.
[1 2] apply_map [\inc \dec]                         # → [2, 3] [0, 1]
5 case* [[{> 0} \negate]]                           # → -5
for: [1 {dup < 4} \inc] {}                          # → 4
[1 \inc] map \eval                                  # → [1, inc]
