# The sieve of Eratosthenes.

def: "primes_to" [Int]
  {-1 |>                                  # a is the limit
    0 range a map {> 1} @>p               # p says which numbers may be prime
    2 range (a sqrt >int max 2) each {
      @>n
      p nth n iff {
        for: [{n sqr} {dup <= a} {+ n}] {dup @>m, p >nth m false @>p}
        drop}}
    0 range a filter {p swap .nth}
  <|}

50 primes_to println
10_000 primes_to len print " primes are below 10,000" println
