"""Random variables as engineers state them: a kind of distribution, a mean with an sd or COV, and bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from xlsheets.errors import InputError
from xlsheets.quantities import Choice
from xlsheets.reliability import distributions as d

# Figures that are given twice over must agree this well: about three digits.
_AGREEMENT = 5e-3


@dataclass(frozen=True)
class Variable:
    """None is a figure that was not given. One that the distribution cannot honour is refused, never ignored."""

    name: str
    kind: str
    mean: float | None = None
    sd: float | None = None
    cov: float | None = None
    lower: float | None = None
    upper: float | None = None
    mode: float | None = None

    @cached_property
    def distribution(self) -> d.Distribution:
        try:
            return self._build()
        except InputError as error:
            raise InputError(f"variable {self.name}: {error}") from None
        except (OverflowError, ZeroDivisionError):
            raise InputError(f"variable {self.name}: its figures are too large or too small to work with") from None

    @property
    def spread(self) -> float | None:
        """The sd, from whichever of sd and COV was given."""
        if self.cov is None:
            return self.sd
        from_cov = self.cov * abs(self.need("mean"))
        if self.cov and not from_cov:
            raise InputError("a COV says nothing where the mean is 0; give the sd")
        if self.sd is not None and not math.isclose(self.sd, from_cov, rel_tol=_AGREEMENT):
            raise InputError(f"sd is {self.sd:g} but cov × mean is {from_cov:g}; give only one of them")
        return from_cov if self.sd is None else self.sd

    def need(self, figure: str) -> float:
        value: float | None = getattr(self, figure)
        if value is None:
            raise InputError(f"a {self.kind} distribution needs {'sd or cov' if figure == 'spread' else figure}")
        return value

    def _build(self) -> d.Distribution:
        kind = DISTRIBUTION.check(self.kind)
        build, extras = _KINDS[kind]
        for figure in ("lower", "upper", "mode"):
            if getattr(self, figure) is not None and figure not in extras:
                advice = '; use "truncated normal" or "beta"' * (figure != "mode")
                raise InputError(f"a {kind} distribution takes no {figure}{advice}")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(f"lower is {self.lower:g} and upper {self.upper:g}; lower must be the less")
        if (self.spread or 0) < 0:
            raise InputError(f"sd is {self.spread:g}; it must not be negative")
        if self.spread == 0 and self.mean is not None and kind not in ("uniform", "triangular", "PERT"):
            return d.Normal(self.mean, 0.0)
        return build(self)


def _constant(v: Variable) -> d.Distribution:
    if v.spread:
        raise InputError("a constant takes no sd or cov")
    return d.Normal(v.need("mean"), 0.0)


def _above_lower(v: Variable) -> tuple[float, float, float]:
    """The lower bound, which is 0 unless given, and the mean and COV measured from it."""
    lower = v.lower or 0.0
    excess = v.need("mean") - lower
    if excess <= 0:
        raise InputError(f"mean is {v.mean:g}; that of a {v.kind} distribution must be above {lower:g}")
    return lower, excess, v.need("spread") / excess


def _lognormal(v: Variable) -> d.Distribution:
    lower, mean, cov = _above_lower(v)
    plain = d.Lognormal.from_moments(mean, cov)
    return d.ShiftedLognormal(lower, plain.median, plain.log_sd) if lower else plain


def _truncated_normal(v: Variable) -> d.Distribution:
    if v.lower is None and v.upper is None:
        raise InputError("a truncated normal distribution needs lower, upper or both")
    lower, upper = (-math.inf if v.lower is None else v.lower), (math.inf if v.upper is None else v.upper)
    return d.TruncatedNormal(v.need("mean"), v.need("spread"), lower, upper)


def _gumbel(sign: int) -> Callable[[Variable], d.Distribution]:
    def build(v: Variable) -> d.Distribution:
        scale = sign * v.need("spread") * math.sqrt(6) / math.pi
        return d.Gumbel(v.need("mean") - 0.5772156649015329 * scale, scale)

    return build


def _weibull(v: Variable) -> d.Distribution:
    lower, mean, cov = _above_lower(v)
    if not 1e-4 <= cov <= 100:
        raise InputError(f"its COV is {cov:g}; that of a Weibull distribution must be from 0.0001 to 100")
    low, high = 0.05, 1e5
    for _ in range(60):
        shape = math.sqrt(low * high)
        is_too_wide = math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > math.log1p(cov * cov)
        low, high = (shape, high) if is_too_wide else (low, shape)
    return d.Weibull(lower, mean / math.gamma(1 + 1 / shape), shape)


def _gamma(v: Variable) -> d.Distribution:
    lower, mean, cov = _above_lower(v)
    return d.Gamma(lower, mean * cov * cov, 1 / (cov * cov))


def _exponential(v: Variable) -> d.Distribution:
    """With an sd other than its mean, it starts at mean − sd."""
    mean = v.need("mean")
    lower = v.lower if v.lower is not None else 0.0 if v.spread is None else mean - v.spread
    if mean <= lower:
        raise InputError(f"mean is {mean:g}; that of an exponential distribution must be above {lower:g}")
    return _consistent(v, d.Weibull(lower, mean - lower, 1.0))


def _bounds(v: Variable, half_width_in_sds: float) -> tuple[float, float]:
    """As given; or, from a mean and sd alone, those of the symmetric shape."""
    if v.lower is None and v.upper is None and v.mean is not None and v.spread is not None:
        return v.mean - half_width_in_sds * v.spread, v.mean + half_width_in_sds * v.spread
    return v.need("lower"), v.need("upper")


def _uniform(v: Variable) -> d.Distribution:
    lower, upper = _bounds(v, math.sqrt(3))
    return _consistent(v, d.Uniform(lower, upper)) if upper > lower else d.Normal(lower, 0.0)


def _peaked(weight: int, half_width_in_sds: float) -> Callable[[Variable], d.Distribution]:
    """Triangular or PERT: the mean is (lower + weight × mode + upper)/(weight + 2)."""

    def build(v: Variable) -> d.Distribution:
        lower, upper = _bounds(v, half_width_in_sds)
        if lower == upper:
            return d.Normal(lower, 0.0)
        if v.mode is None and v.mean is None:
            raise InputError(f"a {v.kind} distribution needs its mean or its mode")
        mode = v.mode if v.mode is not None else ((weight + 2) * v.need("mean") - lower - upper) / weight
        position = (mode - lower) / (upper - lower)
        if not -1e-9 <= position <= 1 + 1e-9:
            advice = "; a most likely value goes in a column headed mode" * (v.mode is None)
            raise InputError(f"its mode comes to {mode:g}, outside {lower:g} to {upper:g}{advice}")
        if weight == 1:
            return _consistent(v, d.Triangular(lower, min(max(mode, lower), upper), upper))
        return _consistent(v, d.Beta(lower, upper, 1 + weight * position, 1 + weight * (1 - position)))

    return build


def _beta(v: Variable) -> d.Distribution:
    lower, upper, mean, sd = map(v.need, ("lower", "upper", "mean", "spread"))
    room = (mean - lower) * (upper - mean)
    if room <= 0:
        raise InputError(f"mean is {mean:g}; it must lie between lower and upper")
    if sd * sd >= room:
        raise InputError(f"sd is {sd:g}; with this mean and these bounds it must be below {math.sqrt(room):.4g}")
    total, position = room / (sd * sd) - 1, (mean - lower) / (upper - lower)
    return d.Beta(lower, upper, total * position, total * (1 - position))


def _consistent(v: Variable, distribution: d.Distribution) -> d.Distribution:
    mean, sd = distribution.moments()
    for figure, given, implied in (("mean", v.mean, mean), ("sd", v.spread, sd)):
        if given is not None and abs(given - implied) > 2 * _AGREEMENT * sd:
            raise InputError(f"{figure} is {given:g}, but its other figures give {implied:.4g}; leave it blank")
    return distribution


_KINDS: dict[str, tuple[Callable[[Variable], d.Distribution], tuple[str, ...]]] = {
    "normal": (lambda v: d.Normal(v.need("mean"), v.need("spread")), ()),
    "lognormal": (_lognormal, ("lower",)),
    "truncated normal": (_truncated_normal, ("lower", "upper")),
    "Gumbel": (_gumbel(1), ()),
    "Gumbel min": (_gumbel(-1), ()),
    "Weibull": (_weibull, ("lower",)),
    "gamma": (_gamma, ("lower",)),
    "exponential": (_exponential, ("lower",)),
    "uniform": (_uniform, ("lower", "upper")),
    "triangular": (_peaked(1, math.sqrt(6)), ("lower", "upper", "mode")),
    "beta": (_beta, ("lower", "upper")),
    "PERT": (_peaked(4, math.sqrt(7)), ("lower", "upper", "mode")),
    "constant": (_constant, ()),
}
_ALIASES = {
    "normal": ("N", "gaussian", "norm"),
    "lognormal": ("LN", "lognorm"),
    "truncated normal": ("truncnormal", "truncnorm", "tr normal"),
    "Gumbel": ("Gumbel max", "Gumbel maximum", "extreme value I", "ExtValue1"),
    "Gumbel min": ("Gumbel minimum",),
    "triangular": ("triangle",),
    "constant": ("deterministic", "fixed", "const"),
}
DISTRIBUTION = Choice(
    "distribution",
    "Kind of distribution",
    tuple(_KINDS),
    {alias: kind for kind, aliases in _ALIASES.items() for alias in aliases},
)
