def score(word: str) -> int:
    backward = word[::-1]
    if word == backward:
        return len(word) * 7
    return 1 if word < backward else 0


def main(n: int) -> int:
    seed = 1
    total = 0
    for _ in range(n):
        line = ""
        for _ in range(200):
            seed = seed * 48_271 % 2_147_483_647
            line += "abcde "[seed % 6]
        for word in line.split():
            total += score(word)
    return total


print(main(int(input())))
