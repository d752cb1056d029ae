# Sums up a web server's log, in the common log format, by status.
#
#   listack examples/log_summary.ls < examples/data/access.log

[] >map init "totals"                     # from a status to [requests bytes]
0 init "unreadable"

each_line: {
  re_groups '" (\\d{3}) (?:(\\d+)|-)$'
  none? iff {drop, unreadable inc @>unreadable, continue}
  unpack Null? if {drop 0} {>num} @>b, @>s
  totals update s {or_else [0 0] update 0 {inc} update 1 {+ b}} @>totals}

def: "row" [Any, List] {-2 |> "{:<8}{:>8}{:>10}" format (b prepend a) println <|}

"status" row ["requests" "bytes"]
totals pairs sort each {unpack .row}
unreadable > 0 iff {"lines that could not be read: {unreadable}" fill eprintln}
