"""Runs one command, and measures it."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Failure(Exception):
    """A program could not be built, or ended badly, or printed the wrong thing."""


class Usage(NamedTuple):
    seconds: float  # of CPU, user and system together
    peak_mib: float | None


@cache
def gnu_time() -> str | None:
    for name in "gtime", "time":
        path = shutil.which(name)
        if path and b"GNU" in subprocess.run([path, "--version"], capture_output=True, check=False).stdout:
            return path
    return None


def run(command: Sequence[str], expected: str | None, stdin: Path = Path(os.devnull), weigh: bool = False) -> Usage:
    """Runs a command, which must succeed and print `expected`, if that is given.

    With `weigh`, GNU time starts it and reports its peak memory. The figure that `wait4` gives is of no use here: a
    process inherits its parent's peak, and this one is larger than many of the programs.
    """
    with tempfile.TemporaryDirectory() as scratch:
        output, errors, peak = (Path(scratch, name) for name in ("output", "errors", "peak"))
        if weigh and (time := gnu_time()):
            command = [time, "--format=%M", f"--output={peak}", *command]
        with stdin.open("rb") as source, output.open("wb") as out, errors.open("wb") as err:
            child = subprocess.Popen(command, stdin=source, stdout=out, stderr=err)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            raise Failure(f"status {child.returncode}: {errors.read_text(errors='replace').strip()[:300]}")
        printed = output.read_text(errors="replace").strip()
        if expected is not None and printed != expected:
            raise Failure(f"printed {printed[:300]!r}, not {expected!r}")
        return Usage(usage.ru_utime + usage.ru_stime, int(peak.read_text()) / 1024 if peak.exists() else None)
