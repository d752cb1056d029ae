# The sieve of Eratosthenes. A list that is stored back to its variable is changed in place, not copied.

def: "primes_to" [Int]
  {-1 |>                                  # a is the limit
    0 range a map {> 1} @>p               # p says which numbers may be prime
    2 range (a sqrt >int max 2) each {
      @>n
      p nth n iff {range_by(n sqr, a, n) each {@>m, p >nth m false @>p}}}
    0 range a filter {p swap .nth}
  <|}

50 primes_to println
10_000 @>l, l primes_to len @>n
"{n} primes are below {l:,}" fill println
