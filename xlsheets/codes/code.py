"""What a design code declares. Forces are in kN."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from xlsheets.arrays import Array, Mask, Values
from xlsheets.quantities import Quantity

# The classes by which codes give their factors.
SAND, CLAY, ROCK = "sand", "clay", "rock"


class Factor(NamedTuple):
    """An editable figure of a code. One that is not confirmed was not seen in any source."""

    spec: Quantity
    value: float
    source: str
    is_confirmed: bool = True


class Resistances(NamedTuple):
    """For a batch of ways of failing. `sides` and `bases` are by class of ground, and each sums to the whole."""

    sides: Mapping[str, Array]
    bases: Mapping[str, Array]
    is_block: Mask
    is_alone: bool


class Combination(NamedTuple):
    """`carried` holds up to the factored load, and `held_down` against the factored uplift."""

    dead_factor: float
    live_factor: float
    carried: Array
    held_down: Array


class Code(ABC):
    name: str  # as it is typed for the setting `code`
    factors: tuple[Factor, ...]
    # How it takes the ground's strength, and anything else that a checker must know, in under 255 characters.
    basis: str
    # The methods that its factors were made for; None where they serve any.
    methods: tuple[str, ...] | None = None

    def share_of_mean(self, cov: Array, factors: Mapping[str, float]) -> Values:
        """The strength that it takes, over the mean."""
        return 1.0

    @abstractmethod
    def combinations(self, found: Resistances, weight: Array, factors: Mapping[str, float]) -> list[Combination]:
        """`weight` is the shaft's, buoyant."""


def factor(name: str, meaning: str, value: float, source: str, is_confirmed: bool = True) -> Factor:
    """Its range takes in every code's values, and catches a slip of the decimal point."""
    lower, upper = (0.1, 1.0) if value < 1 else (1.0, 3.0)
    return Factor(Quantity(name, meaning, lower, upper), value, source, is_confirmed)
