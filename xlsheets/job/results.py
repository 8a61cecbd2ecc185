"""A schedule's designs as columns of cells, by label. Later releases may add columns, but only at the end."""

import math
from collections.abc import Sequence

from xlsheets.cells import Cell
from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.job.notes import Note
from xlsheets.job.reasons import NoDesign
from xlsheets.job.schedule import Design

# The first 17 are the released columns of the workbook's `results`.
TYPED_COLUMNS = ("mark", "dead", "live", "group_size")
ROW_COLUMNS = (
    *TYPED_COLUMNS,
    *("diameter", "depth", "beta_uls", "beta_sls", "needed", "simulated_uls", "simulated_sls", "governs", "sls_model"),
    *("factor_of_safety", "cost", "cost_uniform", "verdict", "side", "base", "settlement_mm", "warnings", "remarks"),
)
SCHEDULE_COLUMNS = (*ROW_COLUMNS, "warning_list", "remark_list", "unread", "program")
MOST_NOTES = 12


class NoteList:
    """Each distinct note once, under a label such as W1."""

    def __init__(self, letter: str) -> None:
        self._letter = letter
        self._texts: list[str] = []

    def labels(self, notes: Sequence[Note]) -> str:
        self._texts += [text for text in dict.fromkeys(note.text for note in notes) if text not in self._texts]
        numbers = sorted({min(self._texts.index(note.text) + 1, MOST_NOTES) for note in notes})
        return ", ".join(f"{self._letter}{number}" for number in numbers)

    @property
    def lines(self) -> list[Cell]:
        texts = self._texts
        if len(texts) > MOST_NOTES:
            texts = [
                *texts[: MOST_NOTES - 1],
                "There are more than this list holds. Each mark's verdict names its own.",
            ]
        return list(texts)


def number_or_word(value: float | None) -> Cell:
    if value is None:
        return "none"
    return float(value) if math.isfinite(value) else str(float(value))


def verdict_of(found: Design | NoDesign | str, warnings: Sequence[Note]) -> str:
    if isinstance(found, str):
        return f"{CELL_ERROR_PREFIX} {found}"
    if isinstance(found, NoDesign):
        return f"NOT OK: {found.reason}"
    if found.faults:
        return f"NOT OK: {'; '.join(found.faults)}"
    return f"WARNING: {'; '.join(dict.fromkeys(note.topic for note in warnings))}" if warnings else "OK"


def design_cells(found: Design | NoDesign | str) -> dict[str, Cell]:
    if isinstance(found, str):
        return {}
    if isinstance(found, NoDesign):
        return {"governs": found.governs}
    return {
        "diameter": found.shaft.diameter[0],
        "depth": found.shaft.depth[0],
        "beta_uls": number_or_word(found.betas["ULS"]),
        "beta_sls": number_or_word(found.betas["SLS"]),
        "needed": found.needed,
        "simulated_uls": number_or_word(found.simulated["ULS"].beta),
        "simulated_sls": number_or_word(found.simulated["SLS"].beta),
        "governs": found.governs,
        "sls_model": found.shaft.response.model[0],
        "factor_of_safety": found.factor_of_safety,
        "cost": number_or_word(found.cost),
        "cost_uniform": number_or_word(found.cost_without_averaging),
        "side": found.side,
        "base": found.base,
        "settlement_mm": number_or_word(found.settlement_mm),
    }
