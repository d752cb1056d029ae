def sieve(n: int) -> int:
    flags = [True] * (n + 1)
    total = 0
    for i in range(2, n + 1):
        if flags[i]:
            total = (total + i) % 1_000_000_007
            for j in range(i * i, n + 1, i):
                flags[j] = False
    return total


print(sieve(int(input())))
