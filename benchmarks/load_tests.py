"""The design's capacity and settlement against Chen and Kulhawy's curves, and against real load tests.

python run.py benchmark load_tests FOLDER, where FOLDER has the curves, index.json and cones.json. Nothing in the design
is fitted to them.
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from xlsheets.arrays import Array
from xlsheets.cli.output import print_table
from xlsheets.job.ground import Ground, Layer
from xlsheets.job.job import Job
from xlsheets.job.marks import Mark
from xlsheets.job.settings import Settings
from xlsheets.job.settlement import Stiffness
from xlsheets.job.shafts import Shafts
from xlsheets.site.layering import soil_types

# Chen and Kulhawy (2002), as a third party has fitted their figure: load over that at a settlement of 4 % of B.
SETTLEMENTS_PCT = (0.4, 1.0, 2.0, 10.0)
CHEN_KULHAWY = {"sand": (0.50, 0.66, 0.79, 1.59), "clay": (0.50, 0.72, 0.88, 1.00)}
_UNIFORM: dict[str, dict[str, float]] = {
    "sand": {"unit_weight": 19, "phi": 33, "k0": 0.45, "relative_density_pct": 60},
    "clay": {"unit_weight": 18, "phi": 23, "phi_residual": 14, "su": 30, "su_ratio": 0.25},
}
# The tests come with no water level or unit weight. Both bear only on the soil type and the shaft's own weight.
_UNIT_WEIGHT, _WATER_DEPTH = 19.0, math.inf


class Comparison(NamedTuple):
    """In kN. The ratios are predicted over measured settlement, at a third and at half of the greatest load."""

    name: str
    soils: str
    greatest_load: float
    greatest_settlement_pct: float
    capacity: float
    load_at_that_settlement: float
    blind_ratios: list[float]
    shape_ratios: list[float]


class Curve:
    def __init__(self, layers: list[Layer], diameter: float, depth: float, water_depth: float, **settings: Any) -> None:
        job = Job.of(Ground(tuple(layers), water_depth), Settings(**settings))
        ways = Shafts.one(job, diameter, depth, Mark(1.0, 0.0))
        self.shaft = ways.take(ways.weakest())
        self.side, self.base = (force[None] for force in self.shaft.mean_resistances())

    @property
    def capacity(self) -> float:
        return float((self.side + self.base - self.shaft.weight)[0, 0])

    def resistance(self, settlement_mm: float, scale: float = 1.0) -> float:
        forces = scale * self.side, scale * self.base
        return float(self.shaft.response.carried(self.shaft.job, settlement_mm, *forces, Stiffness(1, 0, 0))[0][0, 0])

    def load(self, settlement_mm: float, scale: float = 1.0) -> float:
        return self.resistance(settlement_mm, scale) - float(self.shaft.weight[0])

    def settlement_mm(self, load: float, scale: float = 1.0) -> float:
        if self.load(1000, scale) < load:
            return math.inf
        return float(brentq(lambda settlement: self.load(settlement, scale) - load, 1e-6, 1000))


def chen_kulhawy_ratios(soil: str) -> Array:
    """(shafts, settlements): our load over theirs, each as a share of the load at 4 % of B."""
    layers = [Layer(soil, 0, 60, soil, _UNIFORM[soil])]
    ratios = []
    for diameter in (0.6, 0.9, 1.5):
        for slenderness in (10, 20, 30):
            curve = Curve(layers, diameter, slenderness * diameter, 2.0)
            shares = [
                curve.resistance(10 * pct * diameter) / curve.resistance(40 * diameter) for pct in SETTLEMENTS_PCT
            ]
            ratios.append(np.divide(shares, CHEN_KULHAWY[soil]))
    return np.array(ratios)


def comparisons(folder: Path) -> Iterator[Comparison]:
    """A test with no cone readings is given a uniform sand, so that only the shape of its curve can be compared."""
    cones = {cone["file"]: cone for cone in json.loads((folder / "cones.json").read_text())}
    for test in json.loads((folder / "index.json").read_text()):
        loads, settlements = np.loadtxt(folder / test["file"], delimiter=",", skiprows=1).T
        diameter, depth = test["diameter_m"], test["effective_length_m"]
        cone = cones.get(test["file"])
        layers = _cone_layers(cone) if cone else [Layer("sand", 0, 60, "sand", {"unit_weight": 19, "qc_mpa": 20})]
        modulus = test["EA_MN"] / (math.pi / 4 * diameter**2)
        curve = Curve(layers, diameter, depth, _WATER_DEPTH, concrete_modulus_mpa=modulus)
        # The length above the ground shortens too.
        settlements = settlements - loads * (test["length_m"] - depth) / test["EA_MN"]
        scale = _scale_through(curve, loads[-1], settlements[-1])
        working = loads[-1] * np.array([1 / 3, 1 / 2])
        measured = np.interp(working, loads, settlements)
        yield Comparison(
            test["file"].removesuffix(".csv"),
            ", ".join(dict.fromkeys(layer.soil for layer in layers)) if cone else "not known",
            loads[-1],
            settlements[-1] / (10 * diameter),
            curve.capacity if cone else math.nan,
            curve.load(settlements[-1]) if cone else math.nan,
            [
                curve.settlement_mm(load) / seen if cone else math.nan
                for load, seen in zip(working, measured, strict=True)
            ],
            [curve.settlement_mm(load, scale) / seen for load, seen in zip(working, measured, strict=True)],
        )


def _scale_through(curve: Curve, load: float, settlement_mm: float) -> float:
    """The factor on both resistances that takes the curve through a point."""
    return float(brentq(lambda scale: curve.load(settlement_mm, scale) - load, 0.01, 100))


def _cone_layers(cone: dict[str, Any]) -> list[Layer]:
    top, bottom, qc, fs = np.array(cone["segments"]).T
    stress = _UNIT_WEIGHT * (top + bottom) / 2
    soils = soil_types(qc, fs / 1000, stress, stress)
    rows = [*zip(top, bottom, qc, soils, strict=True), (bottom[-1], 60.0, cone["qc_base_mpa"], soils[-1])]
    return [Layer(soil, a, b, soil, {"unit_weight": _UNIT_WEIGHT, "qc_mpa": value}) for a, b, value, soil in rows]


def main(arguments: list[str]) -> int:
    print("Load at a settlement, ours over Chen and Kulhawy's: the range over nine shafts")
    spans = {soil: chen_kulhawy_ratios(soil).T for soil in CHEN_KULHAWY}
    rows = [[soil, *(f"{each.min():.2f}–{each.max():.2f}" for each in ratios)] for soil, ratios in spans.items()]
    print_table([["", *(f"{pct:g} % of B" for pct in SETTLEMENTS_PCT)], *rows])
    if not arguments:
        print("\nGive the folder of load tests to compare with them too.")
        return 0
    titles = ["test", "soils", "greatest load", "at % of B", "capacity", "load there", "measured/predicted"]
    table = [
        [
            *(found.name, found.soils, found.greatest_load, found.greatest_settlement_pct, found.capacity),
            *(found.load_at_that_settlement, found.greatest_load / found.load_at_that_settlement),
            *found.blind_ratios,
            *found.shape_ratios,
        ]
        for found in comparisons(Path(arguments[0]))
    ]
    print()
    print_table([[*titles, "blind ⅓", "blind ½", "shape ⅓", "shape ½"], *table], digits=3)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
