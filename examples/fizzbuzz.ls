# FizzBuzz as a table of cases. Infix words run from left to right, so `% 15 = 0` needs no brackets.

def: "fizzbuzz" [Int]
  {case* [
    [{% 15 = 0} {drop "FizzBuzz"}]
    [{% 5 = 0} {drop "Buzz"}]
    [{% 3 = 0} {drop "Fizz"}]
    [{drop true} {}]]}

1 range 15 map {fizzbuzz} join " " println
