# Recursion is bounded by memory, never by the native stack.
def: "down" [Int] {dup 0 .> {dec down inc} .iff}  1_000_000 down   # → 1000000
