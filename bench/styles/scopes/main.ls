# Fibonacci in callable form, with a scope for each call.
def: "fib" [Int] {-1 |> if(<(a, 2), {a}, {+(fib(-(a, 1)), fib(-(a, 2)))}) <|}
println(fib(>num(get_line)))
