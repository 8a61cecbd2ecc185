"""The schedule of shafts."""

from xlsheets.cells import Cell
from xlsheets.job.limit_states import DEAD, LIVE
from xlsheets.job.schedule import Mark
from xlsheets.papers.naghibi_fenton import MOST_PILES
from xlsheets.quantities import Quantity
from xlsheets.tables.columns import Layout, Table

MOST_MARKS = 5000
GROUP_SIZE = Quantity("group_size", "Number of shafts under this mark", 1, MOST_PILES, whole=True)
LAYOUT = Layout(
    "the schedule",
    {
        "mark": ("id", "name", "ref", "reference", "shaft", "pile", "column", "pile mark", "shaft mark"),
        "dead": ("dead load", "DL", "G", "Gk", "permanent", "permanent load", "dead_kN", "dead_load_kN"),
        "live": ("live load", "LL", "Q", "Qk", "variable", "variable load", "imposed", "live_kN", "live_load_kN"),
        "group_size": ("group", "piles", "shafts", "number of piles", "number of shafts", "n", "piles in group"),
    },
    required=("dead", "live"),
)


def read_mark(table: Table, row: dict[str, Cell]) -> Mark:
    dead, live = (table.value(load.name, row[load.name], load) for load in (DEAD, LIVE))
    size = row.get("group_size")
    return Mark(dead, live, 1 if size is None else int(table.value("group_size", size, GROUP_SIZE)))
