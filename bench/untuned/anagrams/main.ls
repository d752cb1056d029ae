# Makes words, groups them by their letters, and reports on the groups.
99 init "seed"
def: "rand" [Int] {seed * 1103515245 + 12345 % 2147483648 @>seed, seed // 65536 swap .%}
def: "new_word" [] {"" (3 rand + 4) times {+ ("etaoinshr" nth (9 rand))}}
def: "signature" [String] {chars sort join ""}
1 range (get_line >num) map {drop new_word} init "words"
[] >map @>g
words each {@>w, g update (w signature) {or_else [] append w} @>g}
g values filter {len > 3} map {unique len} sum print " " print
words filter {@>w, w = (w reverse)} len println
