"""The Fig. 2 problem in Pystra, written apart from xlsheets' own code."""

import math
from typing import Any

import numpy as np
import pystra

from benchmarks.openturns_shaft import averaged_angles


def _analysis(kind: Any, diameter: float, depth: float, samples: int = 1) -> Any:
    """The logarithms of the angles are the variables, so that ρ applies to them as it is."""
    log_median, tip_sd, side_sd, rho = averaged_angles(diameter, depth)
    area, stress = math.pi * diameter**2 / 4, 10.19 * (depth + diameter / 2)

    def margin(tip: Any, side: Any) -> Any:
        phi = np.exp(tip)
        t, s, relative = np.tan(np.radians(phi)), np.sin(np.radians(phi)), np.clip((phi - 25) / 20, 0, 1)
        n_q, i_r = (1 + s) / (1 - s) * np.exp(math.pi * t), 20_000 / (2 * (1.1 + 0.3 * relative) * stress * t)
        i_rr = i_r / (1 + i_r * 0.005 * (1 - relative) * stress / 101.3)
        rigidity = np.minimum(1, np.exp(-3.8 * t + 3.07 * s * np.log10(2 * i_rr) / (1 + s)))
        surcharge = depth * n_q * (1 + t) * (1 + 2 * t * (1 - s) ** 2 * math.atan(depth / diameter))
        base = area * 10.19 * rigidity * (0.6 * diameter * (n_q + 1) * t + surcharge)
        along = math.pi * diameter * depth**2 * 10.19 / 2 * np.tan(np.radians(np.exp(side)))
        return (along + base - area * depth * 14.19) / 800 - 1

    model, options = pystra.StochasticModel(), pystra.AnalysisOptions()
    model.addVariable(pystra.Normal("tip", log_median, tip_sd))
    model.addVariable(pystra.Normal("side", log_median, side_sd))
    model.setCorrelation(pystra.CorrelationMatrix([[1, rho], [rho, 1]]))
    options.setPrintOutput(False)
    options.setSamples(samples)
    options.target_cov = 0
    analysis = kind(analysis_options=options, stochastic_model=model, limit_state=pystra.LimitState(margin))
    analysis.run()
    return analysis


def form_beta(diameter: float, depth: float) -> float:
    return float(_analysis(pystra.Form, diameter, depth).getBeta())


def monte_carlo_pf(diameter: float, depth: float, samples: int) -> float:
    np.random.seed(1)  # noqa: NPY002 - Pystra draws from the global generator
    return float(_analysis(pystra.CrudeMonteCarlo, diameter, depth, samples).getFailure())
