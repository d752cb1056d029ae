"""Adds up a column of the CSV text on standard input by key, and prints a checksum of the totals."""

import csv
import sys


def main() -> None:
    totals: dict[str, int] = {}
    for row in csv.DictReader(sys.stdin):
        product = row["product"]
        totals[product] = totals.get(product, 0) + int(row["cents"])
    print(sum(place * total for place, total in enumerate(totals.values(), 1)))


main()
