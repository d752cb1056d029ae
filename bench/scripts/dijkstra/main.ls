# The sum of the shortest distances from one node of a made-up graph, which has N nodes with six edges each.
get_line >num @>n
1 @>s
def: "next" [] {s * 48271 % 2147483647 dup @>s}

0 range< n map {drop collect: {6 times {collect: {next % n, next % 100 + 1}}}} @>g

0 range< n map {drop 9_223_372_036_854_775_807} >nth 0 0 @>b
[[0 0]] @>h
{h len > 0} while {
  h heap_pop swap @>h unpack @>u @>d
  d = (b nth u) iff {
    g nth u each {
      unpack + d @>e @>v
      e < (b nth v) iff {b >nth v e @>b, h heap_push (collect: {e v}) @>h}}}}
b filter {< 9_223_372_036_854_775_807} sum println
