"""Times one program on every contestant that has a version of it."""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import process
from harness.contestants import Contestant
from harness.process import Failure, Usage
from harness.suites import Program


class Timing(NamedTuple):
    program: Program
    usage: dict[str, Usage]  # by contestant; one that failed has none
    faults: dict[str, str]

    def ratio(self, tier: str, peer: str) -> float | None:
        if tier not in self.usage or peer not in self.usage:
            return None
        return self.usage[tier].seconds / self.usage[peer].seconds


def write_input(program: Program, path: Path) -> None:
    """The input is the size, or else what the program's `input.py` makes of the size."""
    size, generator = f"{program.n}\n".encode(), program.path / "input.py"
    with path.open("wb") as file:
        if generator.exists():
            subprocess.run([sys.executable, generator], input=size, stdout=file, check=True)
        else:
            file.write(size)


def measure(program: Program, contestants: dict[str, Contestant], runs: int) -> Timing:
    """The contestants take turns, so that a slow spell of the machine falls on all of them."""
    commands: dict[str, list[str]] = {}
    samples: dict[str, list[Usage]] = {}
    faults: dict[str, str] = {}
    with tempfile.TemporaryDirectory() as scratch:
        stdin = Path(scratch, "input")
        write_input(program, stdin)
        for turn in range(runs):
            for name, contestant in contestants.items():
                source = contestant.source_in(program.path)
                if source is None or name in program.skip or name in faults:
                    continue
                try:
                    if turn == 0:
                        commands[name] = contestant.prepare(source, Path(scratch))
                    # Weighing adds a little time, so only the first run is weighed.
                    usage = process.run(commands[name], program.expected, stdin, weigh=turn == 0)
                    samples.setdefault(name, []).append(usage)
                except Failure as failure:
                    faults[name] = str(failure)
                    samples.pop(name, None)
    best = {name: Usage(min(run.seconds for run in found), found[0].peak_mib) for name, found in samples.items()}
    return Timing(program, best, faults)
