"""Listack's tiers, and the peers that they are timed against."""

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from harness import process


class Contestant(NamedTuple):
    title: str
    command: tuple[str, ...]
    extensions: tuple[str, ...]
    compiles: bool = False

    def is_installed(self) -> bool:
        return shutil.which(self.command[0]) is not None

    def source_in(self, folder: Path) -> Path | None:
        sources = (folder / f"main.{extension}" for extension in self.extensions)
        return next((source for source in sources if source.exists()), None)

    def prepare(self, source: Path, scratch: Path) -> list[str]:
        """The command that runs a program. A compiler does its work here, where it is not timed."""
        if not self.compiles:
            return [*self.command, str(source)]
        binary = str(scratch / "main")
        process.run([*self.command, str(source), "-o", binary], expected=None)
        return [binary]


PEERS = {
    "lua": Contestant("Lua 5.4", ("lua5.4",), ("lua",)),
    "luajit": Contestant("LuaJIT", ("luajit",), ("lua",)),
    # Its default stacks are too small for ackermann.
    "gforth": Contestant("Gforth", ("gforth-fast", "-d", "1M", "-r", "1M"), ("fs",)),
    "python": Contestant("CPython", (sys.executable,), ("py",)),
    "rust": Contestant("Rust", ("rustc", "-O", "--edition", "2024"), ("rs",), compiles=True),
}


def tiers(binary: Path) -> dict[str, Contestant]:
    """The tiers of a `listack` binary, by the names that `--engine` takes."""
    return {
        engine: Contestant(title, (str(binary), "--engine", engine), ("ls", "sy", "fr", "xy"))
        for engine, title in {"step": "Step", "vm": "VM", "jit": "Native"}.items()
    }
