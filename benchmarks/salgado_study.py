"""Every case of Salgado and Woo's study against their recommended factors, and the repeatability of a calibration.

The paper gives no specific gravity, void ratios for its clay, or correlation with depth. Here the first is 2.65, the
clay weighs 17.5 kN/m³, and both ends of the correlation are run.
"""

import math
import sys
from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks.measure import peak_megabytes, report
from xlsheets.job.ground import Ground, Layer
from xlsheets.papers.salgado_woo.calibration import AASHTO_DEAD, AASHTO_LIVE, Factors, UnitLoad, calibrate
from xlsheets.papers.salgado_woo.lrfd import PUBLISHED
from xlsheets.papers.salgado_woo.profile import Profile
from xlsheets.papers.salgado_woo.simulation import USUAL_SAMPLES, sample_resistances

Case = tuple[Profile, float, float]
RATIOS, TARGETS = (0.25, 1.0, 2.0), (1e-3, 1e-4)


def sand(bottoms: list[float], densities: list[float], water: float, phi: float, k0: float) -> Profile:
    layers = []
    for top, bottom, density in zip([0.0, *bottoms], bottoms, densities, strict=False):
        voids = 0.9 - 0.45 * density / 100
        weight = 9.81 * (2.65 + voids * (water < bottom)) / (1 + voids)
        figures = {"unit_weight": weight, "phi": phi, "k0": k0, "relative_density_pct": density}
        layers.append(Layer("sand", top, bottom, "sand", figures))
    return Profile(Ground(tuple(layers), water))


def sand_cases() -> Iterator[Case]:
    for phi, k0 in product((30, 33, 36), (0.4, 0.45, 0.5)):
        for diameter, depth in product((0.3, 1.5), (10.0, 30.0)):
            two = [depth - 2 * diameter, 40]
            profiles = (
                ([40.0], [70.0], math.inf),
                ([40], [70], 0),
                (two, [50, 80], math.inf),
                (two, [50, 80], 2),
                (two, [20, 80], 0),
            )
            for bottoms, densities, water in profiles:
                yield sand(list(bottoms), list(densities), water, phi, k0), diameter, depth
        yield sand([5, 10, 15, 40], [30, 45, 60, 75], math.inf, phi, k0), 1.0, 20.0


def clay_cases() -> Iterator[Case]:
    for residual, diameter in product((21, 16, 9), (0.3, 0.9, 1.5)):
        layer = Layer(
            "clay", 0, 40, "clay", {"unit_weight": 17.5, "phi": 21, "su_ratio": 0.17, "phi_residual": residual}
        )
        yield Profile(Ground((layer,), 0.0)), diameter, 10.0


def factors(case: Case, theta: float, samples: int, seed: int = 1) -> list[list[Factors]]:
    """By target, then by load ratio."""
    drawn, loads = sample_resistances(*case, theta, 1.0, samples, seed), [UnitLoad(case[0].model, r) for r in RATIOS]
    return [[calibrate(drawn, load, pf, AASHTO_DEAD, AASHTO_LIVE) for load in loads] for pf in TARGETS]


def main() -> int:
    print("soil  θ (m)  pf      published    computed base       computed side (mean, least to greatest)")
    for (soil, cases), theta in product((("sand", list(sand_cases())), ("clay", list(clay_cases()))), (1.0, math.inf)):
        found = np.array([factors(case, theta, 10_000) for case in cases])[..., -2:]
        for index, pf in enumerate(TARGETS):
            spreads = (f"{v.mean():.2f} ({v.min():.2f}–{v.max():.2f})" for v in found[:, index].reshape(-1, 2).T)
            print(
                f"{soil}  {theta:<5g}  {pf:<6g}  {PUBLISHED[soil][pf].base:.2f} / {PUBLISHED[soil][pf].side:.2f} ",
                *spreads,
                sep="    ",
            )
    spread = 0.0
    for case, theta in product((next(sand_cases()), next(clay_cases())), (1.0, math.inf)):
        runs = np.array([factors(case, theta, USUAL_SAMPLES, seed)[1] for seed in range(10)])[..., 1:]
        spread = max(spread, float(np.abs(runs - runs.mean(axis=0)).max()))
    repeats = report("Greatest departure of any factor over ten seeds, at pf = 0.0001", spread, 0.02, True, "")
    return 0 if report("Peak memory", peak_megabytes(), 500, True, " MB") and repeats else 1


if __name__ == "__main__":
    sys.exit(main())
