0 true while {inc dup = 4 iff {break}}              # → 4
5 times* {dup % 2 = 0 iff {drop continue} print}    # prints: 531
for: [{0} {dup < 4} {inc}] {dup = 1 iff {continue} dup print}   # → 4  # prints: 023
2 times {3 times* {print break}}                    # prints: 33

# A collecting word gives what it has.
[1 2 3] map {dup = 3 iff {drop break}}              # → [1, 2]
[1 2 3] filter {dup = 2 iff {drop break} > 0}       # → [1]

# `exit` leaves the user's word, and `break` goes no further than that.
def: "find" [] {[4 5 6] each {dup = 5 iff {exit} drop} 0}  find   # → 5
def: "stop" [] {break 9}  2 times {stop 1}          # → 1 1
def: "some" [] {[1 2] apply_each [{exit} {inc}]}  some   # → 1
1 exit 2                                            # → 1
1 break 2                                           # → 1  # fails: there is no loop to leave

# Nothing is left half done.
7 @>a  1 times {0 |> 1 @>a break <|}  a             # → 7
1 times {1 2 {break} dip 3}                         # → 1 2

# Markers that the program writes
1 break 2 _end_loop_ 3                              # → 1 3
1 continue 2 \_begin_loop_ 3 _begin_loop_ 4         # → 1 4

1 halt 2                                            # → 1
1 fail 2                                            # → 1  # fails: `fail`
