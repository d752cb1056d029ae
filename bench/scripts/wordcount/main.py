"""Counts the words of N megabytes of made-up text, and then those of the rest of standard input."""

import sys
from collections.abc import Iterable


def count_words(lines: Iterable[str], counts: dict[str, int]) -> None:
    for line in lines:
        for word in line.split():
            counts[word] = counts.get(word, 0) + 1


def main() -> None:
    megabytes = int(sys.stdin.readline())
    seed = 1

    def random_word() -> str:
        nonlocal seed
        seed = seed * 48271 % 2147483647
        return f"word{seed % 20000 // (seed % 7 + 1) + 10000}"

    text = [" ".join(random_word() for _ in range(10)) for _ in range(10000)]
    counts: dict[str, int] = {}
    for _ in range(megabytes):
        count_words(text, counts)
    count_words(sys.stdin, counts)
    print(sum(count * count for count in counts.values()) + len(counts))


main()
