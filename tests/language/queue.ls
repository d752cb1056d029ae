# The four call forms
7 - 2  -: 7 2  7 2 .-  -(7, 2)                      # → 5 5 5 5
2 + 3 * 4                                           # → 20
2 + (3 * 4)                                         # → 14
5 @>n  2 * n inc                                    # → 11
8 3 -                                               # → 5
1 2 3 + * swap                                      # → 5  # fails: `swap` takes 2 arguments

# Deferral
\(1 2) \dup [\dup]                                  # → (1 2) dup [\dup]
\negate(4) dup eval                                 # → (4 .negate) -4
{\inc} eval                                         # → inc

# A word moves past the end of a Seq, and of a block that is evaluated or chosen.
(10 -) 4                                            # → 6
10 {-} eval 4                                       # → 6
10 true if {-} {+} 4                                # → 6
{-} @>f  10 @!f 4                                   # → 6

# It stops at any other end.
def: "minus" [Int, Int] {-}  10 4 .minus 1          # → 6 1
[10 4] reduce {-} 1                                 # → 6 1
10 4 1 times {-} 1                                  # → 6 1
10 4 - _end_ 1                                      # → 6 1
10 4 0 {-} dip 1                                    # → 6 0 1

# Sugar is no item.
true if then 1 else 2                               # → 1
def_sugar: "by"  {6 * by 7} eval                    # → 42

# Arity is looked up when the word is reached.
def: "user" [] {1 later 2}
def: "later" [Int, Int] {.-}
user                                                # → -1
