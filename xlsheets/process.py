"""Settings for a process that is xlsheets' own. Importing the package changes none of them."""

import gc
import os


def tune_process(is_long_lived: bool = False) -> None:
    """Call before numpy loads."""
    # A workbook is a great many small objects that all stay alive, and the collector would walk them again and again.
    gc.set_threshold(50_000 if is_long_lived else 1_000_000)
    # The matrices are small, and threads that spin while they wait for one only slow the rest.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
