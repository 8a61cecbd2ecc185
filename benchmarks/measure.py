"""Timing and reporting shared by the benchmarks."""

import io
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from multiprocessing import get_context
from typing import NamedTuple


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    return best_times([work], repeats)[0]


def best_times(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Seconds for the quickest run of each. They take turns, so that a busy spell slows them all."""
    times = [[min(timeit.repeat(work, number=1, repeat=2)) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def report(what: str, value: float, target: float, at_most: bool = False, unit: str = "×") -> bool:
    met = value <= target if at_most else value >= target
    bound = "at most" if at_most else "at least"
    print(f"{what}: {value:,.4g}{unit} (target {bound} {target:,g}{unit}): {'met' if met else 'MISSED'}")
    return met


def peak_megabytes() -> float:
    """The most memory that this process has held so far."""
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def in_new_process(work: Callable[[int], object], size: int) -> Cost:
    """So that the peak memory is this work's own. What it prints is dropped."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measured, work, size).result()


def _measured(work: Callable[[int], object], size: int) -> Cost:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        start = time.perf_counter()
        work(size)
        return Cost(time.perf_counter() - start, peak_megabytes())
