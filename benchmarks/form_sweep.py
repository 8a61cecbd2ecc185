"""A sweep of 10,000 designs through the worksheet function, beside OpenTURNS FORM on a sample of them."""

import sys
from functools import partial

import numpy as np

import udfs
from benchmarks import openturns_shaft as peer
from benchmarks.measure import best_time, report

DIAMETERS = np.linspace(0.9, 1.5, 100).tolist()
DEPTHS = np.linspace(2, 8, 100).tolist()
SAMPLE = [(row, column) for row in range(0, 100, 11) for column in range(0, 100, 11)]


def sweep() -> list[list[float]]:
    betas: list[list[float]] = udfs.rbd_shaft_beta("ULS", [DIAMETERS], [[d] for d in DEPTHS], *peer.SITE)
    return betas


def peer_sample(solver: str) -> list[float]:
    return [peer.form_beta(DIAMETERS[column], DEPTHS[row], solver) for row, column in SAMPLE]


def main() -> int:
    betas, ours = sweep(), best_time(sweep) / 10_000
    print(f"xlsheets: {ours * 1e6:.2f} µs a design")
    times = []
    for solver in peer.SOLVERS:
        try:
            difference = max(abs(b - betas[r][c]) for b, (r, c) in zip(peer_sample(solver), SAMPLE, strict=True))
        except RuntimeError:
            print(f"OpenTURNS {solver}: fails on some of the designs")
            continue
        seconds = best_time(partial(peer_sample, solver), 3) / len(SAMPLE)
        print(f"OpenTURNS {solver}: {seconds * 1e6:.0f} µs a design; β differs by at most {difference:.1e}")
        if difference < 1e-3:
            times.append(seconds)
    return 0 if times and report("Sweep, per design, against the fastest solver", min(times) / ours, 300) else 1


if __name__ == "__main__":
    sys.exit(main())
