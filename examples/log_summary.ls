# Sums up a web server's log, in the common log format, by status.
#
#   listack examples/log_summary.ls < examples/data/access.log

def: "add" [Map, Any, Int] {-3 |> a put b (a at b none? if {drop c} {+ c}) <|}

[] >map dup init "requests" init "bytes"
0 init "unreadable"

each_line: {
  dup re_match? '" \\d{3} (\\d+|-)$' not iff {drop, unreadable inc @>unreadable, continue}
  string>list_word slice -2 -1 delist drop
  replace "-" "0" >num @>b, @>s
  requests add s 1 @>requests
  bytes add s b @>bytes}

def: "row" [List] {"{:<8}{:>8}{:>10}" swap .format println}

["status" "requests" "bytes"] row
requests pairs sort each {append (dup first bytes swap .at) row}
unreadable > 0 iff {"lines that could not be read: " + (unreadable >string) eprintln}
