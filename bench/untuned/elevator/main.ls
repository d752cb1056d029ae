# A queueing simulation whose whole state is one Map.
def: "next_random" [Map] {-1 |> a put "seed" (a at "seed" * 1103515245 + 12345 % 2147483648) <|}
def: "arrive" [Map]
  {-1 |>
    a next_random @>a
    a at "seed" // 65536 % 10 < 4 iff {
      [] >map put "since" (a at "clock") put "floor" (a at "seed" // 256 % 20) @>p
      a put "waiting" (a at "waiting" append p) @>a}
    a
  <|}
def: "serve" [Map]
  {-1 |>
    a at "waiting" len > 0 and (a at "clock" % 2 = 0) iff {
      a at "waiting" first @>p
      a put "waiting" (a at "waiting" but_first) @>a
      a put "delay" (a at "delay" + (a at "clock") - (p at "since")) @>a
      a update "visits" {update (p at "floor") {or_else 0 + 1}} @>a}
    a
  <|}
def: "tick" [Map] {arrive serve update "clock" {inc}}
[] >map put "seed" 7 put "clock" 0 put "waiting" [] put "delay" 0 put "visits" ([] >map) @>s
get_line >num times {s tick @>s}
s at "delay" + (s at "visits" values sum) println
