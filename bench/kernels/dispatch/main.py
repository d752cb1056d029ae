from typing import Any


def mix(total: int, item: Any) -> int:
    kind = type(item)
    if kind is int:
        return (total * 31 + item) % 1_000_003  # type: ignore[no-any-return]
    if kind is float:
        return total + int(item * 8.0)
    if kind is str:
        return total + len(item)
    for inner in item:
        total = mix(total, inner)
    return total


def main(n: int) -> int:
    items = [3, 1.5, "stack", [7, "queue", 2.25], 42, "list", 0.75, 11, [[5, 6.5], "seq", 19], 9.125, "", 1_000]
    total = 0
    for _ in range(n):
        total = mix(total, items)
    return total


print(main(int(input())))
