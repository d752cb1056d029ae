def quicksort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    pivot = items[0]
    left, right = [], []
    for x in items[1:]:
        if x < pivot:
            left.append(x)
        else:
            right.append(x)
    result = quicksort(left)
    result.append(pivot)
    result += quicksort(right)
    return result


def main(n: int) -> int:
    seed = 1
    items = []
    for _ in range(n):
        seed = seed * 48_271 % 2_147_483_647
        items.append(seed)
    total = 0
    for x in quicksort(items):
        total = (total * 31 + x) % 1_000_000_007
    return total


print(main(int(input())))
