"""xlsheets install"""

import importlib
import sys
from argparse import Namespace

from xlsheets.cli.output import check_output, save
from xlsheets.errors import InputError


def run(options: Namespace) -> int:
    if options.output is not None:
        return _only_build(options)
    installer = importlib.import_module(f"xlsheets.hosts.{options.host}.installer")
    print(*(installer.uninstall() if options.uninstall else installer.install()), sep="\n")
    return 0


def _only_build(options: Namespace) -> int:
    if options.uninstall:
        raise InputError("-o only builds a file, so it does not go with --uninstall")
    if options.host == "libreoffice":
        from xlsheets.hosts.libreoffice.extension import build_extension

        check_output(options.output, options.force, ".oxt")
        save(options.output, build_extension(), options.force)
        return 0
    from xlsheets.hosts.excel.addin import build_addin
    from xlsheets.hosts.excel.modules import FILE_NAME

    check_output(options.output, options.force, ".xlam")
    save(options.output, build_addin(), options.force)
    print(f"It works only on a Windows PC where xlsheets runs from {sys.executable}, and has not been tried in Excel.")
    if options.output.name.lower() != FILE_NAME:
        print(f"Name it {FILE_NAME} before use: workbooks that colleagues save refer to it by that name.")
    return 0
