[] enumerate  [] chunks 3  {1 2} chunks 9_223_372_036_854_775_807   # → [] [] [[1, 2]]
[1] chunks 0                                         # → none  # fails: the size 0 is below 1
[1 2 3] find {dup print > 1}  [1] find {> 1}         # prints: 12  # → 2 none
[1 2] find {= 1 if {true >bad} {true}}               # → 2
[1] find {inc}                                       # → none  # fails: the condition gave Int
[1 1.0] largest  [1.0 1] smallest  ["b" "a"] smallest   # → 1 1.0 "a"
[] largest  [] min_by {len}                          # → none none  # fails: the collection is empty
[1 "a"] largest                                      # → none  # fails: cannot compare String with Int
[[1 "x"] [2 "y"] [2 "z"]] max_by {first}             # → [2, "y"]
1 compare 1.0  [1] compare [1 0]  `b compare `a      # → 0 -1 1
[1 "a"] compare [1 2]                                # → none  # fails: cannot compare String with Int
[1] < [2] clear                                      # fails: `compare`

[] >map @>m  [`a `b `a] each {@>c m update c {or_else 0 + 1} @>m} m   # → >map([[`a, 2], [`b, 1]])
[[1 2] [3 4]] dup update 1 {update 0 {* 10}}         # → [[1, 2], [3, 4]] [[1, 2], [30, 4]]
[[1 2] [3 4]] map {append 0} update 1 {update -1 {inc}}   # → [[1, 2, 0], [3, 4, 1]]
10 [1 2] update 0 {over .+}                          # → 10 [11, 2]
[["k" [1]]] >map @>m  m update "k" {append (m at "k")} @>m m   # → >map([["k", [1, [1]]]])
7 [1 2] update 2 {"ran" print}                       # → 7 none  # fails: the index 2 is outside a List of length 2
7 [] >map update "k" {+ 1}                           # → 7 bad(Map)  # fails: the action left no result
[[1]] @>l  3 times {l update 0 {drop break} @>l} l   # → [[1]]
[1] >bad update 0 {inc}  [] >map update none {drop 1}   # → bad(List) bad(Map)

3 seed_random  1 range 300 map {drop 1 random_int 50} @>l
[] l each {.heap_push} @>h  collect: {300 times {h heap_pop swap @>h}} = (l sort) h   # → true []
[] heap_push 2 heap_push 1 dup heap_pop              # → [1, 2] [2] 1
[] heap_pop                                          # → none none  # fails: the heap is empty
[1] heap_push "a"                                    # → none  # fails: cannot compare String with Int
