"""One command, in a process of its own: python -m xlsheets.menu COMMAND FOLDER. See hosts/relay.py."""

import sys
from pathlib import Path

from xlsheets.errors import XlsheetsError
from xlsheets.process import tune_process


def main(command: str, folder: str) -> None:
    tune_process()
    from xlsheets.menu import commands
    from xlsheets.menu.host import Host

    host, sys.stdout = Host(sys.stdin, sys.stdout, Path(folder)), sys.stderr  # a stray print is no request
    try:
        host.finish(getattr(commands, command)(host))
    except XlsheetsError as error:
        host.finish(commands.as_sentence(str(error)))
    except Exception as error:  # nobody would see a traceback
        host.finish(f"Internal error, {type(error).__name__}: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
