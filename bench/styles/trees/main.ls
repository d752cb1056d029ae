# Builds binary trees of nested lists, and counts their nodes.
def: "tree" [Int] {dup = 0 if {drop []} {dec dup tree swap tree 2 enlist}}
def: "nodes" [List] {empty? if {drop 1} {dup first nodes swap last nodes .+ inc}}
0 get_line >num times {+ (14 tree nodes)} println
