"""The number of the digits of N!, and their sum."""

import sys


def main() -> None:
    sys.set_int_max_str_digits(0)
    product = 1
    for factor in range(1, int(sys.stdin.readline()) + 1):
        product *= factor
    digits = [int(digit) for digit in str(product)]
    print(len(digits), sum(digits))


main()
