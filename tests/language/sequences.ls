[1 2 3] first*  "añb" nth 1  "añb" slice -1 0       # → [1, 2, 3] 1 `ñ "bña"
[1 2] insert 0 -1  "日本" >nth -1 "曜日"             # → [1, 0, 2] "日曜日"
{1} concat [2]  0 concat {1}  nil concat 1          # → {1 2} {0 1} [nil, 1]
[[1 "ab"]] nth [0 1 -1]                             # → `b
55_295 >char range (57_344 >char) len               # → 2
[1 [[2] ($ T [] [3] $)]] stomp                      # → [1, 2, ($ T [] [3] $)]
"a\vb c" string>list_word len                       # → 3
"é" * 40_000 len                                    # → 40000

# An index that is outside uses the nearest end.
[7 8] nth 2 >good  [7 8] nth -3 >good               # → 8 7  # fails: the index 2 is outside a List of length 2
[7 8] >nth 5 0 >good  [] >nth 0 1                   # → [7, 0] bad(List)  # fails: the List is empty
"ab" delete 9 >good  "ab" slice 0 2 >good           # → "a" ""  # fails: outside a String
[[1]] nth [0 0 0]  [[1]] nth ["a"]                  # → none none  # fails: cannot index Int with Int
[[1 2] [3]] unzip                                   # → bad(List) bad(List)  # fails: found List of length 1
"ab" string>list_word_sep ""                        # → bad(List)  # fails: the separator is empty
"no name" >word  "1x" >num  -1 >char                # → none none bad(Char)  # fails: "1x" is no number

# Sorting is stable, and refuses what has no order.
[2 1.0 1 2.0] sort  [[1 2] [1] []] sort             # → [1.0, 1, 2, 2.0] [[], [1], [1, 2]]
1 seed_random  1 range 500 map {drop random} sort pairwise {.<=} unique   # → [true]
[3 "a" 1] sort >good                                # → [3, "a", 1]  # fails: cannot compare Int with String
-1 sqrt >good @>n drop_err  1 range 50 append n sort   # → bad(List)  # fails: cannot compare

# Objects
[Int [] 1] make_obj  ["Num" [] "a"] make_obj        # → ($ Int [] 1 $) bad(Object)
create_type: "Key" [Int, String]  [Key [] "a"] make_obj   # → ($ Key [] "a" $)
($ T [] `7 $) x_obj? \digit?                        # → ($ T [] `7 $) true
($ T [] 0 $) x_obj \Int_obj  x_obj? \String_obj?  swap x_obj \String_obj   # → false bad(Object)
def: "Small" [Object] {obj_val* > 9 iff {>bad}}  [($ T [] 0 $) ($ T [] 10 $)] map {x_obj? \Small nip}   # → [true, false]
[Int 1] make_obj                                    # → none  # fails: expected three parts

# A size is checked before the memory is asked for.
1 range 9_000_000_000_000                           # status: 3  # fails: memory limit
-9_223_372_036_854_775_807 dec range 9_223_372_036_854_775_807   # status: 3  # fails: memory limit
"x" * 9_000_000_000_000                             # status: 3  # fails: memory limit
"" * 9_000_000_000_000                              # → ""
