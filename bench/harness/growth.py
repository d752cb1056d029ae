"""Checks that a way of changing a collection is not quadratic: ten times the size must take about ten times as long."""

from typing import NamedTuple

from harness import process
from harness.contestants import Contestant
from harness.process import Failure
from harness.suites import Program

CHECKED_SIZE, SMALL_SIZE, LARGE_SIZE = 2_000, 20_000, 200_000
GREATEST_FACTOR = 20
# A run that is shorter than this at the large size is mostly noise, and cannot be quadratic.
NEGLIGIBLE_SECONDS = 0.1
LIMITS = ("--timeout", "10", "--max-memory", "1G")


class Growth(NamedTuple):
    seconds: float  # at the large size
    factor: float  # over the time at the small size

    def is_too_steep(self) -> bool:
        return self.seconds >= NEGLIGIBLE_SECONDS and self.factor > GREATEST_FACTOR


class Check(NamedTuple):
    program: Program
    growth: dict[str, Growth]  # by tier; one that did not finish has none
    faults: dict[str, str]


def growth_on(tier: Contestant, program: Program, runs: int) -> Growth:
    def seconds(size: int, expected: str | None = None) -> float:
        return process.run([*tier.command, *LIMITS, str(program.path), str(size)], expected).seconds

    seconds(CHECKED_SIZE, program.expected)
    smalls, larges = zip(*((seconds(SMALL_SIZE), seconds(LARGE_SIZE)) for _ in range(runs)), strict=True)
    return Growth(min(larges), min(larges) / min(smalls))


def check(program: Program, tiers: dict[str, Contestant], runs: int) -> Check:
    result = Check(program, {}, {})
    for name, tier in tiers.items():
        try:
            growth = result.growth[name] = growth_on(tier, program, runs)
            if growth.is_too_steep():
                result.faults[name] = f"ten times the size took {growth.factor:.0f} times as long"
        except Failure as failure:
            result.faults[name] = str(failure)
    return result
