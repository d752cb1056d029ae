[["a" 1] ["b" 2] ["a" 3]] >map                      # → >map([["a", 3], ["b", 2]])
[[1 "int"]] >map @>m  m at 1  m at 1.0  m has? 1  m has? "1"   # → "int" none true false
[] >map put [1 [2]] `a put 0.0 `b @>m  m at [1 [2]]  m at -0.0   # → `a `b
[[1 2] [3 4] [5 6]] >map remove 3 remove 9 put 3 0 @>m  m keys  m values  m pairs
                                                    # → [1, 5, 3] [2, 6, 0] [[1, 2], [5, 6], [3, 0]]
[[1 2] [3 4] [5 6]] >map remove 1 dup >json         # → >map([[3, 4], [5, 6]]) "{\"3\":4,\"5\":6}"

# A change leaves every copy as it was.
1 range 100 tally dup @>m  m put 0 0 remove 1 remove 2 @>m  len  m len   # → 100 99
1 range 3_000 tally @>m  1 range 2_999 each {@>k  m remove k @>m}  m   # → >map([[3000, 1]])

# Other words know Maps.
[[1 2]] >map @>m  m len  m empty? nip  m >bool  m type  m Map? nip  m Coll? nip  m Item? nip
                                                    # → 1 false true "Map" true false false
[[1 2] [3 4]] >map = ([[3 4.0] [1 2]] >map)  [[1 2]] >map = [[1 2]]   # → true false
[[1 2] [3 4]] >map each {sum}  [] append ([] >map)  # → 3 7 [>map([])]
def: "size" [Map] {len}  [[1 2]] >map size          # → 1
[[1 2] [3 4]] >map [[3 4] [1 2]] >map 2 enlist unique len   # → 1
[] >map put 1 none                                  # → bad(Map)

# What is printed reads back, at any depth.
'{"a": {"b": [{}, "c d"]}}' from_json dup >string parse eval .==   # → true
[[1 (2 .inc)]] >map                                 # → >map([[1, (2 .inc)]])

[[1 2] 3] >map                                      # → none  # fails: expected pairs, found Int
[] at 1 .has? .remove                               # → [] 1  # fails: `at`  # fails: `has?`  # fails: `remove`
[] put 1 2                                          # → [] 1 2  # fails: no variant of `put`
[] keys values pairs                                # → []  # fails: `keys`  # fails: `values`  # fails: `pairs`
