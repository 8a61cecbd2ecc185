"""The three calls that the workbook makes, and the tables that they give."""

from xlsheets.job.results import SCHEDULE_COLUMNS
from xlsheets.job.working import LAYER_COLUMNS, WORKING_COLUMNS
from xlsheets.workbooks.ground_sheet import GROUND_ARGUMENTS
from xlsheets.workbooks.kit import Labelled, keeping_blanks, worksheet_call

LAYERS = Labelled("Ground", "taken", LAYER_COLUMNS)
DESIGNS = Labelled("Shafts", "designs", SCHEDULE_COLUMNS)
WORKING = Labelled("Check", "working", WORKING_COLUMNS)


def job_call(function: str, **arguments: str) -> str:
    return worksheet_call(function, settings=keeping_blanks("settings"), **GROUND_ARGUMENTS, **arguments)
