"""xlsheets boreholes"""

from argparse import Namespace
from collections import Counter

from xlsheets.cells import Grid
from xlsheets.cli.assignments import decimal_mark
from xlsheets.cli.output import check_not_read, check_output, print_json, print_table, save
from xlsheets.errors import InputError
from xlsheets.site.boreholes import Boreholes, read_boreholes
from xlsheets.site.boreholes.review import Reviewed, review

_REFUSALS = "a refusal counts at the blows that were struck, and is never scaled up to a full drive"


def run(options: Namespace) -> int:
    check_not_read(options.output, options.file)
    check_output(options.output, options.force)
    found = read_boreholes(options.file, decimal_mark(options), options.sheet)
    strata, left_out = review(found)
    counts = {
        "holes": len(found.holes),
        "strata": len(found.strata),
        "spt_records": len(found.tests),
        "spt_refusals": sum(test.is_refusal for test in found.tests),
        "spt_without_n": sum(test.blows is None and not test.is_refusal for test in found.tests),
        "water_strikes": len(found.strikes),
    }
    remarks = [*found.account, *left_out, *[("Assumed", _REFUSALS)] * bool(counts["spt_refusals"])]
    summary = (
        "{holes} holes, {strata} strata, {water_strikes} water strikes and {spt_records} SPT results, of which "
        "{spt_refusals} are refusals and {spt_without_n} have no N"
    )
    account = [(found.kind, summary.format(**counts)), *remarks]
    if options.json:
        print_json(counts | {"notes": [f"{title}: {words}" for title, words in remarks]})
    else:
        print_table(account)
        print()
        print_table(_by_hole(found, strata), digits=4)
    if options.output:
        if not strata:
            raise InputError(f"{options.file} has no strata, so {options.output} was not written")
        from xlsheets.workbooks.borehole_layers import layers_workbook

        save(options.output, layers_workbook(strata, [("File", options.file.name), *account]), options.force)
    return 0


def _by_hole(found: Boreholes, strata: list[Reviewed]) -> Grid:
    depths = {row.hole: row.bottom for row in sorted(strata, key=lambda row: row.bottom)}
    layers = Counter(row.hole for row in strata)
    tests = Counter(test.hole for test in found.tests)
    refusals = Counter(test.hole for test in found.tests if test.is_refusal)
    first_water = dict(sorted(((hole, z) for hole, z in found.strikes if z is not None), reverse=True))
    rows: Grid = [["hole", "logged to (m)", "strata", "SPT", "refusals", "first water (m)"]]
    for hole in found.names:
        counted = (float(counter[hole]) for counter in (layers, tests, refusals))
        rows.append([hole, depths.get(hole), *counted, first_water.get(hole)])
    return rows
