"""What the functions of the job design share: their shafts going in, and their tables coming out."""

import math
from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from xlsheets.arrays import Array, Values
from xlsheets.cells import Cell, Grid
from xlsheets.job.job import DEPTH
from xlsheets.job.marks import DEAD, GROUP_SIZE, LIVE, SPACING, Mark
from xlsheets.shaft_inputs import DIAMETER


def marks_for(
    diameter: Values, depth: Values, dead: Values, live: Values, group_size: Values = 1.0, spacing: Values = None
) -> tuple[Array, Array, list[Mark]]:
    """Checked and broadcast. A spacing of 0 is a blank, as some hosts pass it."""
    spacing = SPACING.check(spacing) if np.any(spacing) else math.nan
    sizes = DIAMETER.check(diameter), DEPTH.check(depth)
    loads = DEAD.check(dead), LIVE.check(live)
    diameter, depth, *rest = np.atleast_1d(*np.broadcast_arrays(*sizes, *loads, GROUP_SIZE.check(group_size), spacing))
    marks = [
        Mark(dead, live, int(piles), None if math.isnan(apart) else apart)
        for dead, live, piles, apart in np.column_stack(rest).tolist()
    ]
    return diameter, depth, marks


def labelled(columns: Mapping[str, Sequence[Cell]], rows: int) -> Grid:
    """A header row over `rows` rows, in which a shorter column ends in blanks."""
    return [list(columns), *(list(row[1:]) for row in zip_longest(range(rows), *columns.values()))]
