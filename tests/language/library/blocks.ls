5 @>n  1 collect: {n, n + 1}  collect: {}            # → 1 [5, 6] []
collect: {1 collect: {2 3} 4}  \pi collect           # → [1, [2, 3], 4] [3.141592653589793]
collect: {1 range 3 each {dup}}                      # → [1, 1, 2, 2, 3, 3]
collect: {1 none}                                    # → bad(List)
collect: {1 2 +} 3                                   # → [3] 3
[1 2 3] map {@>n collect: {n, n = 2 iff {continue}}} # → [[1], 2, [3]]
[1 [2] (3)] unpack  [] unpack  [7] >bad unpack       # → 1 [2] (3) bad(Int)

false and {1 / 0}  true and {1 > 2}  true or {1 / 0}  false or {1 < 2}   # → false false true true
true >bad and {1 / 0}  true >bad or {false}          # → false false
1 true and {2 +} 3                                   # → 3 3
def: "down" [Int] {dup = 0 or {dec down}} 50_000 down   # → 0 true
def: "and" [Bool Block] {drop drop "mine"} true and {1}  true and false   # → "mine" false
def: "or" [Any Any] {drop drop "mine"} false or {1}  # → "mine"
0 1 range 40 each {@>n n > 10 and {n % 2 = 0 or {n = 11}} iff {inc}}   # → 16

1 or_else 2  none or_else 2  nil or_else 2  false or_else 2  1 >bad or_else {2}   # → 1 2 nil false {2}
none or_else none  1 or_else none                    # → none 1

1 @>a 2 init "two" {a + two dup} capture             # → {1 + 2 dup}
1 @>a {a {a [{a} a] (a) \a} b} capture               # → {1 {1 [{1}, a] (1) \a} none}
1 @>a 2 @>b {a b {3 @>b}} capture                    # → {1 b {3 @>b}}
1 @>a 2 @>b 3 @>c 4 init "d2" {a b c d2 \a set 0 "b" 1 2 .+ .set 0 init "d2"} capture first   # → a
1 @>a 2 @>b 3 @>c 4 init "d2" {b c d2 "b" 1 2 .+ .set 0 init "d2"} capture take 3   # → {b 3 d2}
1 @>a 2 init "two" {a 0 |> a two 5 @>a <| a} capture # → {1 0 |> a 2 5 @>a <| 1}
7 @>G {G} capture                                    # → {G}
\dup @>w \(1 2) @>s {w s} capture 0 @>w eval         # → dup (1 2)
{* 2} @>f \inc @>g {@!f @!g @?f @?z} capture @>h 0 @>f 0 @>g 5 @!h   # → 11 1 0
1 @>a {inc} @>f {\a get "f" call} capture 5 @>a 0 @>f eval   # → 2
1 @>a \sqr @>w {[a w b2] resolve} capture 5 @>a eval # → [1, sqr, b2]
"{x}" @>a {@>n "{a:>4}{{{n}}}" fill} capture @>f 5 @>a 7 @!f   # → " {x}{7}"
def: "fill" [String] {len} 1 @>a {"{a}" fill} capture   # → {"{a}" fill}
1 range 3 map {@>n {* n} capture} map {10 swap eval} # → [10, 20, 30]
1 @>a {a} 20_000 times {1 enlist >block} capture 20_000 times {first}   # → {1}
