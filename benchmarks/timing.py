"""What the budget's benchmarks share: a clock and a Markdown table."""

import os
import platform
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple


class Timing(NamedTuple):
    seconds: float
    figures: list[float]


def timed(work: Callable[[], Iterable[float]], repeats: int) -> Timing:
    """The median time, and the figures that the last repeat gave."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        figures = work()
        times.append(time.perf_counter() - start)
    return Timing(statistics.median(times), [float(figure) for figure in figures])


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{1000 * seconds:.{0 if seconds >= 0.01 else 1 if seconds >= 0.001 else 2}f} ms"


def against(target: str, is_met: bool) -> str:
    return f"{target}: {'met' if is_met else '**missed**'}"


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for cells in (heads, ["---"] * len(heads), *rows):
        print("|" + "".join(f" {cell} |" if cell else " |" for cell in cells))


def machine() -> str:
    """Call it before the work starts, so that the load is that of other programs."""
    details = Path("/proc/cpuinfo")
    lines = details.read_text(encoding="utf-8").splitlines() if details.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return (
        f"{os.cpu_count()} cores of {next(names, platform.machine())}, "
        f"load {os.getloadavg()[0]:.1f}, Python {platform.python_version()}"
    )
