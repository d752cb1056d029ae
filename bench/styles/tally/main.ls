# Counts pseudo-random numbers by their decimal text, in a Map.
[] >map @>m  1 @>s
get_line >num times {
  s * 48_271 % 2_147_483_647 @>s
  s % 5_000 >string @>k
  m put k (m has? k if {m at k + 1} else {1}) @>m}
0 m values each {dup .* .+} println
