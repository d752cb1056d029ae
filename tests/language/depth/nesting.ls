# Printing, comparing, sorting, hashing, flattening, JSON and dropping do not use the native stack.
"[" * 1_000_000 + ("]" * 1_000_000) dup @>t from_json @>d
d >string == t  d >json == t  d = d  d stomp  d d 2 enlist sort unique len   # → true true true [] 1
