"""Results as Markdown tables, in the form that docs/performance.md has them."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean

from harness.contestants import PEERS, Contestant
from harness.growth import LARGE_SIZE, SMALL_SIZE, Check
from harness.timing import Timing

FAILED = "**failed**"


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |"

    return "\n".join([line(header), "|---|" + "--:|" * (len(header) - 1), *map(line, rows)])


def seconds(timing: Timing, tier: str) -> str:
    return f"{timing.usage[tier].seconds:.3f}" if tier in timing.usage else FAILED


def memory(timing: Timing, baseline: str | None) -> str:
    def peak(name: str) -> str:
        mib = timing.usage[name].peak_mib if name in timing.usage else None
        return "" if mib is None else f"{mib:.0f}"

    return f"{peak('jit')} ({peak(baseline)})" if baseline and peak("jit") else peak("jit")


def mean_ratio(timings: Sequence[Timing], tier: str, peer: str) -> str:
    """Empty unless every program has the ratio, since a mean over some would pass for a mean over all."""
    ratios = [ratio for timing in timings if (ratio := timing.ratio(tier, peer)) is not None]
    return f"{geometric_mean(ratios):.2f}" if len(ratios) == len(timings) else ""


def timing_table(timings: Sequence[Timing]) -> str:
    """The native tier beside each peer. Its memory, and the VM, stand beside the first peer that ran everything."""
    peers = [peer for peer in PEERS if any(peer in timing.usage for timing in timings)]
    baseline = next((peer for peer in peers if all(peer in timing.usage for timing in timings)), None)
    timed = {"Seconds": "jit"}
    ratios = {f"÷ {PEERS[peer].title}": ("jit", peer) for peer in peers}
    if baseline:
        ratios[f"VM ÷ {PEERS[baseline].title}"] = ("vm", baseline)
    else:
        timed["VM seconds"] = "vm"

    def ratio_cells(group: Sequence[Timing]) -> list[str]:
        return [mean_ratio(group, tier, peer) for tier, peer in ratios.values()]

    def row(timing: Timing) -> list[str]:
        times = [seconds(timing, tier) for tier in timed.values()]
        return [timing.program.name, *times, memory(timing, baseline), *ratio_cells([timing])]

    rows = [row(timing) for timing in timings]
    numeric = [timing for timing in timings if timing.program.numeric]
    blanks = [""] * (len(timed) + 1)
    if ratios and len(timings) > 1:
        rows.append(["**Geometric mean**", *blanks, *ratio_cells(timings)])
    if ratios and 1 < len(numeric) < len(timings):
        rows.append([f"**Of the {len(numeric)} numeric ones**", *blanks, *ratio_cells(numeric)])
    weight = f"MiB ({PEERS[baseline].title}'s)" if baseline else "MiB"
    return markdown(["Program", *timed, weight, *ratios], rows)


def growth_table(checks: Sequence[Check], tiers: dict[str, Contestant]) -> str:
    def cell(check: Check, tier: str) -> str:
        if tier not in check.growth:
            return FAILED
        growth = check.growth[tier]
        return f"{growth.seconds:.3f} (×{growth.factor:.1f})" + (f" {FAILED}" if tier in check.faults else "")

    rows = [[check.program.name, *(cell(check, tier) for tier in tiers)] for check in checks]
    legend = f"Seconds at the size {LARGE_SIZE:,}, and how many times the time at {SMALL_SIZE:,} that is."
    return f"{legend}\n\n{markdown(['Program', *(tier.title for tier in tiers.values())], rows)}"
