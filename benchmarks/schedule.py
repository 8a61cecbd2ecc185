"""`xlsheets design` on 50 shafts and on 500, no two with the same loads."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measure import in_new_process, report
from xlsheets.workbooks.design.site_data import EXAMPLE


def design(count: int) -> None:
    from xlsheets.cli import main

    with tempfile.TemporaryDirectory() as folder:
        rows = (f"P{i},{300 + 1500 * i / count},{100 + 37 * (i % 11)}\n" for i in range(count))
        (loads := Path(folder, "loads.csv")).write_text("mark,dead,live\n" + "".join(rows))
        flags = ["--water-depth", "2", "-o", f"{folder}/design.xlsx"]
        if main(["design", str(EXAMPLE / "layers.csv"), str(loads), *flags]):
            raise RuntimeError("the design failed")


def main() -> int:
    few, many = in_new_process(design, 50), in_new_process(design, 500)
    print(f"50 shafts take {few.seconds:.1f} s, and 500 take {many.seconds:.1f} s")
    scales = report("500 against 50", many.seconds / few.seconds, 12, at_most=True)
    return 0 if report("Peak memory", many.megabytes, 1000, True, " MB") and scales else 1


if __name__ == "__main__":
    sys.exit(main())
