1 2 3  2 |> a b depth <|                            # → 1 2 3 2 3 4
1 2 3  -2 |> b a <|                                 # → 1 3 2
1 2  true |> .+ <|                                  # → 1 2 3
1 2  false |> clear b <|                            # → 2
1  3 |> a b <|                                      # → 1 1 none  # fails: wanted 3 items, found 1

# Each scope has its own letters; other names are found in older scopes.
5 @>a  0 |> a 6 @>a <| a                            # → none 5
1 init "total"  0 |> total + 1 @>total <| total     # → 2
1 init "name"  0 |> 2 init "name" name <| name      # → 2 1
def: "bump" [] {n + 1 @>n}  1 @>n bump n            # → 2
def: "fact" [Int] {-1 |> a < 2 if {1} {a - 1 fact * a} <|}  10 fact   # → 3628800

# Global stacks
1 @>S 2 @>S  S @?S @*S @<S @<S                      # → 2 2 [1, 2] 2 1
1 @>S @/S @<S                                       # → none  # fails: the global stack is empty
create_global: "todo"  0 |> 7 @>todo <| todo        # → 7

# Saved stacks
1 _save_stack 2 3 enlist_all _merge_stack           # → 1 [2, 3]
1 _copy_stack inc print _restore_stack              # → 1  # prints: 2
1 _save_stack 2 3 4 1 rotate_r reverse_stack _merge_stack   # → 1 3 2 4
