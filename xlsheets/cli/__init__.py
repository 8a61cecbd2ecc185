"""The command line. A command's module is loaded only when it runs, so that --help is quick."""

import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from xlsheets.cli.parser import build_parser
from xlsheets.errors import XlsheetsError
from xlsheets.process import tune_process


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows defaults to a code page with no β.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    tune_process()
    atexit.register(gc.freeze)
    parser = build_parser()
    options = parser.parse_args(argv)
    if options.command is None:
        parser.print_help()
        return 0
    try:
        status = int(importlib.import_module(f"{__name__}.{options.command}").run(options))
        sys.stdout.flush()
    except XlsheetsError as error:
        print(f"xlsheets: {' '.join(str(error).split())}", file=sys.stderr)
        return 1
    except MemoryError:
        print("xlsheets: there is not enough memory; close other programs, or use a smaller file", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("xlsheets: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:  # such as printing to a full disk
        print(f"xlsheets: {error}", file=sys.stderr)
        return 1
    return status
