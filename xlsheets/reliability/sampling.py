"""Seeded standard normal samples in chunks: bounded memory, and the same numbers on any number of threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from xlsheets.arrays import Array, keep_temporaries_on_the_heap
from xlsheets.quantities import Quantity

SAMPLES = Quantity("samples", "Number of samples", 100, 1_000_000_000, whole=True)
KEPT_SAMPLES = SAMPLES.called(
    "samples", "Number of samples", upper=10_000_000
)  # for results that need them all at once
SEED = Quantity("seed", "Seed of the random numbers", 0, 2**32 - 1, whole=True)

_CHUNK = 2**15
_MOST_NUMBERS = 2**20
_MOST_THREADS = 4

Summary = TypeVar("Summary")


def generator(seed: int, stream: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(stream,))))


def map_chunks(summarise: Callable[[Array], Summary], dimension: int, samples: int, seed: int) -> list[Summary]:
    """`summarise` of each chunk (dimension, count) of samples. Each chunk has a stream of its own."""

    keep_temporaries_on_the_heap()
    chunk = min(_CHUNK, _MOST_NUMBERS // max(dimension, 1))

    def run(index: int) -> Summary:
        count = min(chunk, samples - index * chunk)
        with np.errstate(all="ignore"):
            return summarise(generator(seed, index).standard_normal((dimension, count)))

    chunks = range(-(-samples // chunk))
    threads = min(os.cpu_count() or 1, _MOST_THREADS, len(chunks) // 2)
    if threads > 1:
        pool = ThreadPoolExecutor(threads)
        try:
            return list(pool.map(run, chunks))
        except RuntimeError:
            pass  # Pyodide cannot start a thread; any other cause is raised again below
        finally:
            pool.shutdown(cancel_futures=True)
    return [run(index) for index in chunks]
