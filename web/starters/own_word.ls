# Step goes into a word. Over runs all of it at once.

def: "square" [Num] {dup .*}

3 square + (4 square) sqrt
