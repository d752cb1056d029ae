def pipeline(k: int) -> int:
    squares = [x * x + k for x in range(k, k + 1000)]
    kept = [x for x in squares if x % 3 != 0]
    result = kept[0]
    for x in kept[1:]:
        result = (result * 31 + x) % 1_000_003
    return result


print(sum(pipeline(k) for k in range(int(input()), 0, -1)))
