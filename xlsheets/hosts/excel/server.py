"""The Python that the add-in starts: one for all workbooks."""

import importlib
import os
import sys

from xlsheets.process import tune_process


def main(class_id: str) -> None:
    # Excel's current folder is often a workbook's. Nothing may be loaded from it, and it must not stay locked.
    os.chdir(sys.prefix)
    tune_process(is_long_lived=True)
    # Imported before serving, so that a broken installation ends the process and Excel stops waiting.
    xlwings = importlib.import_module("xlwings")
    from xlsheets.declarations import load_functions

    load_functions()
    xlwings.serve(class_id)


if __name__ == "__main__":
    main(sys.argv[1])
