"""xlsheets new"""

from argparse import Namespace
from pathlib import Path

from xlsheets.cli.output import check_output, print_table, save
from xlsheets.workbooks import TEMPLATES, find_template


def run(options: Namespace) -> int:
    if options.template is None:
        print_table([(template.name, template.purpose) for template in TEMPLATES])
        return 0
    template = find_template(options.template, options.portable)
    path = options.output or Path(f"{template.name}.xlsx")
    check_output(path, options.force)

    from xlsheets.hosts.embedded.workbook import Workbook  # listing needs none of this

    save(path, Workbook.from_bytes(template.build()).to_bytes(options.lite), options.force)
    return 0
