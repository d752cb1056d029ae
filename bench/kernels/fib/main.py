def fib(n: int) -> int:
    if n >= 2:
        return fib(n - 1) + fib(n - 2)
    return n


print(fib(int(input())))
