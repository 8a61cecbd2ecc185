"""Answers calls from the extension, one JSON line each. It ends when the office closes its input."""

import json
import sys

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.process import tune_process


def serve() -> None:
    tune_process(is_long_lived=True)
    from xlsheets.cells import to_grid
    from xlsheets.declarations import load_functions
    from xlsheets.hosts.relay import menu_step

    replies, sys.stdout = sys.stdout, sys.stderr  # a stray print must not be read as an answer
    functions = {declaration.sheet_name: function for declaration, function in load_functions()}
    functions["menu_step"] = menu_step
    for line in sys.stdin:
        name, arguments = json.loads(line)
        try:
            result = functions[name](*arguments)
        except (KeyError, TypeError):
            result = f"{CELL_ERROR_PREFIX} the extension is out of date; run: xlsheets install libreoffice"
        rows = [["" if cell is None else cell for cell in row] for row in to_grid(result)]
        print(json.dumps(rows), file=replies, flush=True)
    menu_step("end")


if __name__ == "__main__":
    serve()
