# Reads a spreadsheet's list of expenses, and writes one with the total of each month and category.
#
#   listack examples/monthly_totals.ls examples/data/spending.csv

args len != 1 iff {eprintln: "usage: monthly_totals.ls SPENDING.csv", exit_with: 2}

def: "month" [Map] {at "date" trim parse_time "%Y-%m-%d" format_time "%Y-%m"}

[] >map init "totals"
args first read_file none? iff {exit}
from_csv none? iff {exit}
each {
  @>r
  collect: {r month, r at "category" trim} @>k
  totals update k {or_else 0 + (r at "amount" >num)} @>totals}

# The log says what is wrong when the program ends.
count_errors > 0 iff {exit}

totals pairs sort map {unpack @>t, append ("{t:.2}" fill)}
prepend ["month" "category" "total"] >csv print
