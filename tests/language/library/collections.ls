[] sum  [] product  {1 2.5} sum  [2 -3] product     # → 0 1 3.5 -6
[1 "a"] sum                                         # → none  # fails: expected numbers, found String
[4_294_967_296 4_294_967_296] product               # → none  # fails: does not fit
{1 1.0 1 "a" `a "a"} unique                         # → {1 1.0 "a" `a}
["b" "a" "b"] tally  [] tally                       # → >map([["b", 2], ["a", 1]]) >map([])
"aa" unique tally                                   # → "aa"  # fails: `unique`  # fails: `tally`
[1 2 3] take 2  "añb" skip 2  {1} take 9  "a" skip 9   # → [1, 2] "b" {1} ""
[1] take -1  "a" skip -1                            # → none none  # fails: the count -1 is negative

[1 2 3] fold [] {.prepend}  [] fold 7 {.+}          # → [3, 2, 1] 7
[1 2 3] fold 0 {dup = 3 iff {drop break} .+}        # → 3
1 fold 0 {.+}                                       # → 1 0 {.+}  # fails: no variant of `fold`

[] any? {true}  [] all? {false}  [1 2] any? {> 1}  [1 2] all? {> 1}   # → false true true false
[1 2 3] any? {dup print = 2}  [1 2 3] all? {dup print = 1}   # → true false  # prints: 1212
[[1 -1] [2]] any? {all? {> 0}}                      # → true
def: "leave" [] {[1] any? {exit}}  leave            # → 1
[1] >bad all? {> 0}  [1] any? {>bad > 0}            # → bad(Bool) false
[1] any? {}  [1] all? {}                            # → none none  # fails: the condition gave Int

{"bb" "c" "aa" "d"} sort_by {len}                   # → {"c" "d" "bb" "aa"}
[[1 2] [0 9] [1 1]] sort_by {reverse}  [] sort_by {}   # → [[1, 1], [1, 2], [0, 9]] []
[1 "a"] sort_by {}                                  # → none  # fails: cannot compare Int with String
[1 2] sort_by {dup}                                 # → none  # fails: expected one key for each item
["ab" "c" "de"] group_by {len}                      # → >map([[2, ["ab", "de"]], [1, ["c"]]])
[1] group_by {drop}                                 # → none  # fails: expected one key for each item
