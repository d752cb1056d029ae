# Reads a JSON array of orders, and writes a JSON report of each region, the best first.
#
#   listack examples/sales_report.ls examples/data/orders.json

args len != 1 iff {eprintln: "usage: sales_report.ls ORDERS.json", exit_with: 2}

def: "amount" [Map] {dup at "quantity" swap at "price" .*}

def: "summary" [String, List]
  {-2 |>
    [] >map
    put "region" a
    put "orders" (b len)
    put "revenue" (b map {amount} sum)
    put "products" (b map {at "product"} unique sort)
  <|}

# After an error these give `none`, and the log says why when the program ends.
args first read_file none? iff {exit}
from_json none? iff {exit}

group_by {at "region"} pairs map {unpack .summary}
sort_by {at "revenue" negate} >json_pretty println
