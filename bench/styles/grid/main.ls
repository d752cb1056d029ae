# The longest common subsequence of two texts, in a table of nested lists that is updated in place.
get_line >num @>n
def: "text" [Int] {@>s "" n times {s * 48_271 % 2_147_483_647 @>s append ("acgt" nth (s % 4))}}
1 text @>x  2 text @>y
0 range n map {drop 0 range n map {drop 0}} @>g
for: [{1 @>i} {i <= n} {i inc @>i}] {
  g nth i @>r
  for: [{1 @>j} {j <= n} {j inc @>j}] {
    x nth (i - 1) = (y nth (j - 1))
    if {g nth (i - 1) nth (j - 1) + 1} else {g nth (i - 1) nth j max (r nth (j - 1))} @>v
    r >nth j v @>r}
  g >nth i r @>g}
g last last println
