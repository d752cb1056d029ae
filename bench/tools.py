#!/usr/bin/env python3
"""Times `check`, `fmt` and the language server on a generated file of 10,000 lines.

usage: bench/tools.py target/release/listack [LINES]

Each figure is the least wall time of five runs. The status is 1 if one of them is above the target.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

TARGET_MS = 200
RUNS = 5

# Ten lines. Each word calls itself and the one before it, so the checker has effects to infer.
UNIT = """\
# Folds the items of a list into a score.
def: "score_{this}" [List, Int]
  {{-2 |>
    b <= 0 if {{score_{last}(a, 0)}} else {{
      a filter {{% 2 = 0}} map {{* b + 1}} @>l
      0 l each {{.+}} + score_{this}(l, b - 1)}}
  <|}}
"résumé {this}: " print
[1, 2, 3] score_{this} 2 println

"""


def program(lines: int) -> str:
    units = (UNIT.format(this=number + 1, last=number) for number in range(lines // UNIT.count("\n")))
    return 'def: "score_0" [List, Int] {drop len}\n' + "".join(units)


class Client:
    def __init__(self, binary: str) -> None:
        self.server = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.exchange({"id": 0, "method": "initialize", "params": {"capabilities": {}}})

    def send(self, message: dict[str, Any]) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def exchange(self, message: dict[str, Any]) -> bytes:
        """Gives the answer unparsed, so that Python's share of the time is small."""
        assert self.server.stdout
        self.send(message)
        length = int(self.server.stdout.readline().split(b":")[1])
        self.server.stdout.readline()
        return self.server.stdout.read(length)

    def stop(self) -> None:
        self.exchange({"id": 0, "method": "shutdown"})
        self.send({"method": "exit"})
        self.server.wait()


def least_ms(work: Callable[[], bytes], expected: bytes) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
        if expected not in answer:
            sys.exit(f"expected {expected!r} in {answer[:200]!r}")
    return 1000 * min(times)


def measure(binary: str, path: Path, text: str) -> dict[str, float]:
    def command(*arguments: str) -> Callable[[], bytes]:
        return lambda: subprocess.run([binary, *arguments], input=text.encode(), capture_output=True, check=True).stdout

    def change(new_text: str) -> Callable[[], bytes]:
        params = {"textDocument": {"uri": path.as_uri(), "version": 1}, "contentChanges": [{"text": new_text}]}
        return lambda: client.exchange({"method": "textDocument/didChange", "params": params})

    def ask(what: str) -> Callable[[], bytes]:
        params = {
            "textDocument": {"uri": path.as_uri()},
            "position": {"line": text.count("\n") - 2, "character": 12},
            "options": {"tabSize": 2, "insertSpaces": True},
        }
        return lambda: client.exchange({"id": 0, "method": f"textDocument/{what}", "params": params})

    client = Client(binary)
    document = {"uri": path.as_uri(), "languageId": "listack", "version": 0, "text": ""}
    client.exchange({"method": "textDocument/didOpen", "params": {"textDocument": document}})
    rows = [
        ("check", command("check", "-"), b""),
        ("check --postfix", command("check", "--postfix", "-"), b".def"),
        ("fmt", command("fmt", "-"), b"def:"),
        ("lsp: diagnostics, half-typed", change(text + "{[1"), b"never closed"),
        ("lsp: diagnostics", change(text + " "), b'"diagnostics":[]'),
        ("lsp: hover", ask("hover"), b"Inferred effect"),
        ("lsp: completion", ask("completion"), b"score_1"),
        ("lsp: definition", ask("definition"), b"range"),
        ("lsp: symbols", ask("documentSymbol"), b"score_1"),
        ("lsp: formatting", ask("formatting"), b"newText"),
        ("lsp: semantic tokens", ask("semanticTokens/full"), b"data"),
    ]
    figures = {name: least_ms(work, expected) for name, work, expected in rows}
    client.stop()
    return figures


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    lines = int(sys.argv[2]) if len(sys.argv) == 3 else 10_000
    with tempfile.TemporaryDirectory() as folder:
        figures = measure(sys.argv[1], Path(folder) / "large.ls", program(lines))
    print(f"| {lines:,} lines | ms |\n|---|--:|")
    for name, milliseconds in figures.items():
        print(f"| {name} | {milliseconds:.0f} |")
    return int(max(figures.values()) > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
