# A missing key gives a bad value, which knows its origin.
# Press To error, then Back to see how it came about.

>map([["Amount" 5]]) @>m
m at "amount" @>n
n * 2
