from pathlib import Path

import openpyxl
from openpyxl.comments import Comment

from tests.support import ROOT, TEMPLATES, assert_refused, workbook_of
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_contents
from xlsheets.job.settings import SPECS

OLD = ROOT / "tests/saved/design-v1.xlsx"
INPUTS = """job designer date water_depth marks dead_loads live_loads group_sizes diameters unit_costs
    cpt_depths cpt_qc_mpa check_mark check_state check_diameter check_depth""".split()


def typed(contents, name):
    return [contents.values.get(cell) for cell in contents.locate(name).cells()]


def test_every_input_is_carried_and_the_changes_are_listed(command):
    book = Workbook(Package.open(OLD))
    readings = {"cpt_depths": [1.0, 2.0], "cpt_qc_mpa": [3.0, 4.0]}
    offer = {"diameters": [0.75, 1.05], "unit_costs": [200.0, 330.0]}
    book.set(
        {
            "designer": "=me",
            "settlement_mm": 20.0,
            "seed": 7.0,
            "group_loss": 0.3,
            "Ground!P9": "inf",
            **readings,
            **offer,
        }
    )
    Path("job.xlsx").write_bytes(book.package.to_bytes())
    status, out, _ = command("upgrade", "job.xlsx")
    old, new = book.contents, read_contents(Package.open(Path("job-upgraded.xlsx")))
    assert status == 0
    assert typed(new, "format_version") == [2]
    for name in [*INPUTS, *filter(old.find, SPECS)]:
        assert typed(new, name) == typed(old, name), name
    old_rows, new_rows = (list(each.locate("layers").rows()) for each in (old, new))
    for before, after in zip(old_rows, new_rows[: len(old_rows)], strict=True):
        assert [new.values.get(cell) for cell in after[: len(before)]] == [old.values.get(cell) for cell in before]
    assert "Results changed for 6 of 6 marks" in out
    assert "C1    0.6 → 0.75  11 → " in out
    assert "Every input was carried" in out
    assert_refused(command("upgrade", "job.xlsx"), "exists")
    assert_refused(command("upgrade", "job.xlsx", "-o", "job.xlsx", "--force"), "never changes")


def test_what_cannot_be_carried_is_named(command):
    book = openpyxl.load_workbook(OLD)
    book.create_sheet("My notes")["A1"] = "keep"
    book["Shafts"]["D7"] = "=300+50"
    book["Shafts"]["V7"] = "ask the architect"
    book["Shafts"]["H9"] = 12
    book["Project"]["C11"].comment = Comment("from the brief", "me")
    book["Ground"]["Q8"] = "side cov"
    book["Ground"]["K8"] = "su psf"
    book.save("job.xlsx")
    status, out, _ = command("upgrade", "job.xlsx", "-o", "new.xlsx")
    left = "\n".join(line for line in out.splitlines() if line.startswith("Not carried"))
    assert all(
        words in left
        for words in ("My notes", "Shafts!D7", "Shafts!V7", "Shafts!H9", "Project!C11", "side cov", "su psf")
    )
    assert (status, out.splitlines()[-1][:7]) == (0, "WARNING")
    assert typed(read_contents(Package.open(Path("new.xlsx"))), "dead_loads")[0] == 350


def test_an_effective_unit_weight_is_not_carried_as_a_total_one(command):
    book = openpyxl.load_workbook(OLD)
    book["Ground"]["F8"] = "γ′"
    book.save("job.xlsx")
    _, out, err = command("upgrade", "job.xlsx", "-o", "new.xlsx")
    assert "unit_weight is blank" in out + err


def test_a_workbook_that_needs_no_upgrade(command):
    status, out, _ = command("upgrade", TEMPLATES / "wang.xlsx", "-o", "new.xlsx")
    assert (status, "current format" in out, Path("new.xlsx").exists()) == (0, True, False)
    workbook_of({"A1": 1}).save("mine.xlsx")
    assert_refused(command("upgrade", "mine.xlsx"), "not made from an xlsheets template")
    workbook_of({"A1": "design", "A2": 9}, {"template_name": "Main!$A$1", "format_version": "Main!$A$2"}).save(
        "later.xlsx"
    )
    assert_refused(command("upgrade", "later.xlsx"), "format 9", "later xlsheets")


def test_calc_points_an_old_workbook_to_upgrade(command):
    status, out, err = command("calc", OLD)
    assert (status, out.splitlines()[-1][:7]) == (0, "WARNING")
    assert "xlsheets upgrade" in err
