"""xlsheets install"""

import importlib
from argparse import Namespace

from xlsheets.cli.output import check_output, save
from xlsheets.errors import InputError


def run(options: Namespace) -> int:
    if options.output is not None:
        if options.host != "libreoffice" or options.uninstall:
            raise InputError("-o builds the LibreOffice extension; it goes with neither excel nor --uninstall")
        from xlsheets.hosts.libreoffice.extension import build_extension

        check_output(options.output, options.force, ".oxt")
        save(options.output, build_extension(), options.force)
        return 0
    installer = importlib.import_module(f"xlsheets.hosts.{options.host}.installer")
    print(*(installer.uninstall() if options.uninstall else installer.install()), sep="\n")
    return 0
