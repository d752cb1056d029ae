#!/usr/bin/env python3
"""Times a `listack` binary against its peers, and prints a Markdown table for each suite. README.md has the method."""

import argparse
import resource
import shutil
import sys
from pathlib import Path

from harness import contestants, growth, process, suites, tables, timing
from harness.contestants import PEERS, Contestant
from harness.suites import Program

CPU_SECONDS_FOR_A_PROCESS = 60


def note(text: str) -> None:
    print(text, file=sys.stderr)


def run_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("it must be a whole number from 1 up")
    return int(text)


def peer_names(text: str) -> list[str]:
    names = [name for name in text.split(",") if name]
    if unknown := [name for name in names if name not in PEERS]:
        raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(PEERS)}")
    return names


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", type=Path, help="an optimised build, such as target/release/listack")
    parser.add_argument("names", nargs="*", metavar="NAME", help="a suite, a program or SUITE/PROGRAM (default: all)")
    parser.add_argument("--runs", type=run_count, default=3, help="take the least of this many (default: %(default)s)")
    parser.add_argument("--peers", type=peer_names, default=",".join(PEERS), help="some of %(default)s; '' for none")
    parser.add_argument("--list", action="store_true", help="list the programs, and run none")
    return parser


def installed_peers(names: list[str]) -> dict[str, Contestant]:
    peers = {name: PEERS[name] for name in names if PEERS[name].is_installed()}
    for name in names:
        if name not in peers:
            note(f"{PEERS[name].title} is left out: there is no `{PEERS[name].command[0]}` command.")
    return peers


def run_suite(suite: str, programs: list[Program], binary: Path, peers: dict[str, Contestant], runs: int) -> bool:
    """Prints a suite's table, and says whether all went well."""
    tiers = contestants.tiers(binary)
    if suite == suites.GROWTH:
        checks = [growth.check(program, tiers, runs) for program in programs]
        table, faults = tables.growth_table(checks, tiers), [check.faults for check in checks]
    else:
        field = {"jit": tiers["jit"], "vm": tiers["vm"], **peers}
        timings = [timing.measure(program, field, runs) for program in programs]
        table, faults = tables.timing_table(timings), [result.faults for result in timings]
    print(f"## {suite}\n\n{table}\n", flush=True)
    for program, found in zip(programs, faults, strict=True):
        for contestant, fault in found.items():
            note(f"{suite}/{program.name} failed on {contestant}: {fault}")
    return not any(faults)


def main() -> int:
    parser = command_line()
    options = parser.parse_intermixed_args()
    if options.list:
        for program in suites.all_programs():
            print(f"{program.suite}/{program.name}".ljust(28), program.stresses)
        return 0
    if options.binary is None or not shutil.which(options.binary.resolve()):
        parser.error("the first argument must be a `listack` binary; `cargo build --release` makes one")
    try:
        chosen = suites.choose(options.names)
    except LookupError as error:
        parser.error(str(error))

    peers = installed_peers(options.peers)
    if not process.gnu_time():
        note("Memory is not measured: GNU time is not installed.")
    # Each child inherits the limit, and starts its own count.
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS_FOR_A_PROCESS, CPU_SECONDS_FOR_A_PROCESS))
    binary = options.binary.resolve()
    verdicts = [run_suite(suite, programs, binary, peers, options.runs) for suite, programs in chosen.items()]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
