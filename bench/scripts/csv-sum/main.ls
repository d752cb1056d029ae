# Adds up a column of the CSV text on standard input by key, and prints a checksum of the totals.
[] >map @>t
read_all from_csv each {@>r, t update (r at "product") {or_else 0 + (r at "cents" >num)} @>t}
t values enumerate map {unpack swap inc .*} sum println
