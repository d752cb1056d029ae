def collatz(n: int) -> int:
    total = 0
    for x in range(1, n + 1):
        while x != 1:
            if x % 2 == 0:
                x //= 2
            else:
                x = 3 * x + 1
            total += 1
    return total


print(collatz(int(input())))
