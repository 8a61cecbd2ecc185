import json
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.support import TEMPLATES, assert_refused

BOOK = TEMPLATES / "luo-juang.xlsx"


def test_the_summary_ends_in_the_verdict(command):
    status, out, _ = command("calc", BOOK)
    assert status == 0
    assert "2.575" in out
    assert out.splitlines()[-1] == "NOT OK: B = 1.2 m, D = 4.2 m misses both targets"


def test_set_and_get_as_people_type_them(command):
    typed = ("Theta = INF", "phi_cov=20 %", "ULS!C7=4,2")
    _, out, _ = command("calc", BOOK, *(f"--set={text}" for text in typed), "--get", "beta_uls", "--json")
    assert json.loads(out) == {"beta_uls": pytest.approx(1.90984, abs=5e-6)}


def test_an_edited_workbook_is_recalculated_as_edited(command):
    edited = openpyxl.load_workbook(BOOK)
    edited["ULS"]["C20"] = "=50*2"
    edited.create_sheet("Mine")["A1"] = "=pf_uls*100+RBD_VRF(1,0)"
    edited.save("edited.xlsx")
    _, out, _ = command("calc", "edited.xlsx", "--get", "Mine!A1", "--json")
    assert json.loads(out)["Mine!A1"] == pytest.approx(2.670, abs=5e-4)


def test_output_keeps_charts_and_formatting_and_stores_new_results(command):
    assert command("calc", BOOK, "--set", "theta=100", "--set", "study_theta_1=0.7", "-o", "out.xlsx")[0] == 0
    before, after = zipfile.ZipFile(BOOK), zipfile.ZipFile("out.xlsx")
    assert before.namelist() == after.namelist()
    assert before.read("xl/styles.xml") == after.read("xl/styles.xml")
    assert "θ = 0.7 m" in after.read("xl/charts/chart3.xml").decode()
    saved = openpyxl.load_workbook("out.xlsx", data_only=True)["ULS"]
    assert (saved["C20"].value, saved["Q23"].value) == (100, pytest.approx(0.02670, abs=5e-6))


def test_a_file_is_replaced_only_when_asked(command):
    shutil.copy(BOOK, "mine.xlsx")
    assert_refused(command("calc", "mine.xlsx", "--set", "depth=9", "-o", "mine.xlsx"), "exists", "--force")
    assert Path("mine.xlsx").read_bytes() == BOOK.read_bytes()
    assert command("calc", "mine.xlsx", "--set", "depth=9", "-o", "mine.xlsx", "--force")[0] == 0
    assert openpyxl.load_workbook("mine.xlsx")["ULS"]["C7"].value == 9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "phi_cov=20", "-o", "out.xlsx"], "phi_cov is 20"),
        (["--set", "depth=", "--get", "beta_uls", "--json"], "depth is blank"),
        (["--set", "depth=nan"], "depth"),
        (["--set", "diamter=1"], "did you mean diameter"),
        (["--set", "beta_uls=5"], "not an input"),
        (["--set", "load=1,200"], "ambiguous"),
        (["--set", "depth"], "NAME=VALUE"),
        (["--get", "nothing"], '"nothing" is not a name'),
        (["-o", "out.csv"], ".xlsx"),
        (["-o", "no/out.xlsx"], "no folder"),
        (["--sett", "x"], "--sett"),
    ],
)
def test_bad_arguments(command, arguments, words):
    assert_refused(command("calc", BOOK, *arguments), words)
    assert not list(Path().iterdir())


def test_an_error_cell_as_input(command):
    edited = openpyxl.load_workbook(BOOK)
    edited["ULS"]["C8"] = "=1/0"
    edited.save("edited.xlsx")
    assert_refused(command("calc", "edited.xlsx"), "load is an error value")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"depth,qc\n", "not an .xlsx workbook"),
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0 old", ".xls"),
        (b"PK\x03\x04 cut", "damaged"),
        (None, "cannot read"),
    ],
)
def test_a_file_that_is_not_a_workbook(command, data, words):
    if data is not None:
        Path("book.xlsx").write_bytes(data)
    assert_refused(command("calc", "book.xlsx"), "book.xlsx", words)
