#!/usr/bin/env python3
"""Times the programs of this folder against their peers, and prints a Markdown table.

usage: bench/run.py target/release/listack [NAME…]

The contestants take turns. A time is the least CPU time of three runs; a ratio below 1 means that Listack is faster.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent
RUNS = 3
PEERS = {"Lua 5.4": ("lua5.4", "main.lua"), "CPython": (sys.executable, "main.py")}


class Benchmark(NamedTuple):
    folder: Path
    stdin: bytes
    expected: str


def input_for(folder: Path, size: int) -> bytes:
    line, generator = f"{size}\n".encode(), folder / "input.py"
    if not generator.exists():
        return line
    return subprocess.run([sys.executable, generator], input=line, capture_output=True, check=True).stdout


def cpu_seconds(command: list[str], benchmark: Benchmark) -> float:
    before = os.times()
    run = subprocess.run(command, input=benchmark.stdin, capture_output=True, check=False)
    after = os.times()
    if run.returncode != 0 or run.stdout.decode().strip() != benchmark.expected:
        sys.exit(f"{' '.join(command)}: expected {benchmark.expected!r}, got {run.stdout!r} {run.stderr.decode()}")
    return after.children_user + after.children_system - before.children_user - before.children_system


def row(listack: str, benchmark: Benchmark) -> str:
    program = next(path for path in benchmark.folder.glob("main.*") if path.suffix not in (".lua", ".py"))
    commands = {"native": [listack, str(program)], "vm": [listack, "--engine", "vm", str(program)]}
    for peer, (interpreter, name) in PEERS.items():
        if shutil.which(interpreter) and (benchmark.folder / name).exists():
            commands[peer] = [interpreter, str(benchmark.folder / name)]
    rounds = [{name: cpu_seconds(command, benchmark) for name, command in commands.items()} for _ in range(RUNS)]
    best = {name: min(times[name] for times in rounds) for name in commands}

    def ratio(tier: str, peer: str) -> str:
        return f"{best[tier] / best[peer]:.2f}" if peer in best else ""

    ratios = [ratio("native", "Lua 5.4"), ratio("vm", "Lua 5.4"), ratio("native", "CPython")]
    return f"| {benchmark.folder.name} | {best['native']:.2f} | {' | '.join(ratios)} |"


def main(arguments: list[str]) -> None:
    if not arguments or arguments[0].startswith("-"):
        sys.exit(__doc__)
    listack, *chosen = arguments
    print("| Program | Seconds | ÷ Lua 5.4 | VM ÷ Lua 5.4 | ÷ CPython |\n|---|--:|--:|--:|--:|")
    for name, entry in tomllib.loads((FOLDER / "suite.toml").read_text()).items():
        if name in chosen or not chosen:
            stdin = input_for(FOLDER / name, entry.get("n", 0))
            print(row(listack, Benchmark(FOLDER / name, stdin, entry["expected"])), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
