def summ(n: int) -> int:
    total = 0
    for i in range(n, 0, -1):
        total = (total + i) % 1_000_003
    return total


print(summ(int(input())))
