"""Writes a CSV table of made-up orders. Its size in megabytes is on standard input."""

import sys

REGIONS = ["north", "south", "east", "west"]
NOTES = ["", "gift", '"late, again"', '"said ""thanks"""']


def main() -> None:
    left, seed, number = int(sys.stdin.readline()) * 1_000_000, 1, 0
    sys.stdout.write("order,region,product,cents,note\n")
    while left > 0:
        seed, number = seed * 48271 % 2147483647, number + 1
        row = f"{number},{REGIONS[seed % 4]},product {seed % 997},{seed % 100_000},{NOTES[seed // 7 % 4]}\n"
        left -= sys.stdout.write(row)


main()
