"""Finds the benchmarks, and chooses among them by name."""

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
GROWTH = "growth"


class Program(NamedTuple):
    """A table of a `suite.toml`, or a line of the growth suite's `expected.toml`."""

    path: Path
    expected: str
    n: int = 0
    numeric: bool = False
    skip: Sequence[str] = ()
    stresses: str = ""

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def suite(self) -> str:
        return self.path.parent.name

    def answers_to(self, name: str) -> bool:
        return name.rstrip("/") in (self.suite, self.name, f"{self.suite}/{self.name}")


def all_programs() -> list[Program]:
    timed = [
        Program(listing.parent / name, **keys)
        for listing in sorted(ROOT.glob("*/suite.toml"))
        for name, keys in tomllib.loads(listing.read_text(encoding="utf-8")).items()
    ]
    outputs = tomllib.loads((ROOT / GROWTH / "expected.toml").read_text(encoding="utf-8"))
    return timed + [Program(ROOT / GROWTH / f"{name}.ls", expected) for name, expected in outputs.items()]


def choose(names: Sequence[str]) -> dict[str, list[Program]]:
    """The programs with these names, or all if there are no names, by suite."""
    programs = all_programs()
    for name in names:
        if not any(program.answers_to(name) for program in programs):
            raise LookupError(f"no suite or program is named {name!r}; --list shows them")
    suites: dict[str, list[Program]] = {}
    for program in programs:
        if not names or any(program.answers_to(name) for name in names):
            suites.setdefault(program.suite, []).append(program)
    return suites
