"""The results of a calculated design workbook, mark by mark."""

from typing import Any

from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.job.results import ROW_COLUMNS


def read_outcome(book: Workbook) -> list[dict[str, Any]]:
    """By label, with None for a blank and each note in full. Empty where the job could not be calculated."""
    labels, *cells = book.calculation.grid(book.contents.locate("schedule_table"))
    if "verdict" not in labels:
        return []
    rows: list[dict[Any, Any]] = [dict(zip(labels, row, strict=True)) for row in cells]
    marks = []
    for row in rows:
        if row["verdict"]:
            mark = {label: None if row[label] == "" else row[label] for label in ROW_COLUMNS}
            for kind in ("warning", "remark"):
                numbers = [int(label.strip()[1:]) for label in row[f"{kind}s"].split(",") if label]
                mark[f"{kind}s"] = [rows[number - 1][f"{kind}_list"] for number in numbers]
            marks.append(mark)
    return marks
