# Long collections change in place where they can. Whoever else holds one sees none of it.
1 range 100 @>x  x append 1 @>x  x @>y  x append 2 @>x  y append 3 @>y  x last  y last  x len   # → 2 3 102
"é" * 600 + "." @>s  s + "a" @>t  "b" + s @>u  s + "c" last  t last  u first  s len   # → `c `a `b 601
1 range 100 @>x  x append 1 @>x  x append x @>x  x last len   # → 101
1 range 100 @>x  x append 1 @>x  x @>y  x append 2 >nth 0 7 @>x  x first  y first   # → 7 1
[] >map put 1 [] @>m  3000 times* {@>i  m put 1 (m at 1 append [i]) @>m  i = 1000 iff {m @>o}}
m at 1 len  o at 1 len                              # → 3000 2001
[] @>x  3000 times* {x .concat @>x}  x first  x last   # → 1 3000

# `set` stores back as `@>` does.
1 range 100 @>x  300 times* {@>i  \x set (x >nth 0 i)  x >nth 1 i \x swap .set}  x take 3   # → [1, 1, 3]
1 range 100 @>x  "y" set (x >nth 0 7)  x first  y first   # → 1 7
1 range 100 @>x  "x" set (x >nth 0 7 take t)  clear  x first   # → 1  # fails: no variant of `take`
