"""The Fig. 2 problem in OpenTURNS, with a symbolic limit state, written apart from xlsheets' own code."""

import math
from typing import Any

import openturns as ot

SITE = (800.0, 32.0, 0.2, 3.0, 20.0, 1.0, 20.0, 0.0)
SOLVERS = ("AbdoRackwitz", "SQP", "Cobyla")


def averaged_angles(diameter: float, depth: float) -> tuple[float, float, float, float]:
    """λ, the log standard deviations of φ′tip and φ′side, and their correlation."""

    def reduction(length: float) -> float:
        ratio = 2 * length / 3
        return 2 * (ratio - 1 + math.exp(-ratio)) / ratio**2

    eta = math.sqrt(math.log(1.04))
    tip, side, both = (length**2 * reduction(length) for length in (2 * diameter, depth, 2 * diameter + depth))
    rho = (both - tip - side) / (2 * math.sqrt(tip * side))
    return math.log(32) - eta**2 / 2, eta * math.sqrt(tip) / (2 * diameter), eta * math.sqrt(side) / depth, rho


def failure_event(diameter: float, depth: float) -> tuple[Any, Any]:
    """The event, and the distribution of the two angles."""
    log_median, tip_sd, side_sd, rho = averaged_angles(diameter, depth)
    correlation = ot.CorrelationMatrix(2)
    correlation[0, 1] = rho
    marginals = [ot.LogNormal(log_median, tip_sd), ot.LogNormal(log_median, side_sd)]
    angles = ot.JointDistribution(marginals, ot.NormalCopula(correlation))
    area, stress = math.pi * diameter**2 / 4, 10.19 * (depth + diameter / 2)
    program = f"""
        var t := tan(tip * pi_ / 180); var s := sin(tip * pi_ / 180);
        var nq := (1 + s) / (1 - s) * exp(pi_ * t);
        var rel := min(max((tip - 25) / 20, 0), 1);
        var ir := 20000 / (2 * (1.1 + 0.3 * rel) * {stress} * t);
        var irr := ir / (1 + ir * 0.005 * (1 - rel) * {stress / 101.3});
        var zr := min(1, exp(-3.8 * t + 3.07 * s * log10(2 * irr) / (1 + s)));
        var zd := 1 + 2 * t * (1 - s)^2 * {math.atan(depth / diameter)};
        var q := {math.pi * diameter * depth**2 * 10.19 / 2} * tan(side * pi_ / 180)
            + {area * 10.19} * zr * ({0.6 * diameter} * (nq + 1) * t + {depth} * nq * (1 + t) * zd)
            - {area * depth * 14.19};
        g := q / 800 - 1;
    """
    margin = ot.SymbolicFunction(["tip", "side"], ["g"], program)
    # Its symbolic gradient comes out as zero for a program with variables, which stops the fast solvers.
    margin.setGradient(ot.NonCenteredFiniteDifferenceGradient(1e-6, margin.getEvaluation()))
    output = ot.CompositeRandomVector(margin, ot.RandomVector(angles))
    return ot.ThresholdEvent(output, ot.Less(), 0.0), angles


def form_beta(diameter: float, depth: float, solver_name: str) -> float:
    event, angles = failure_event(diameter, depth)
    solver = getattr(ot, solver_name)()
    solver.setStartingPoint(angles.getMean())
    analysis = ot.FORM(solver, event)
    analysis.run()
    return float(analysis.getResult().getGeneralisedReliabilityIndex())


def monte_carlo_pf(diameter: float, depth: float, samples: int) -> float:
    ot.RandomGenerator.SetSeed(1)
    algorithm = ot.ProbabilitySimulationAlgorithm(failure_event(diameter, depth)[0], ot.MonteCarloExperiment())
    algorithm.setBlockSize(10_000)
    algorithm.setMaximumOuterSampling(samples // 10_000)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return float(algorithm.getResult().getProbabilityEstimate())


ot.Log.Show(ot.Log.NONE)
