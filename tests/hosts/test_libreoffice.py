"""The extension, installed with the real command and run in a real LibreOffice."""

import json
import sys
import zipfile
from pathlib import Path

import psutil
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import udfs
from tests.examples import CALLS, NEW_INPUTS
from tests.office import running_office, xlsheets_in
from tests.support import ROOT, differences, is_complaint, open_template, workbook_of
from tests.support import TEMPLATES as FOLDER
from xlsheets.cells import to_grid
from xlsheets.declarations import load_functions
from xlsheets.formulas.areas import Area
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_stored_values
from xlsheets.workbooks import TEMPLATES
from xlsheets.workbooks.design.opening import open_in_us_units


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    installed = xlsheets_in(folder, "install", "libreoffice")
    assert installed.returncode == 0, installed.stderr
    return folder


@pytest.fixture(scope="module")
def office(folder):
    with running_office(folder) as office:
        yield office


def open_cells(office, path, cells):
    workbook_of(cells).save(path / "book.xlsx")
    office.open(path / "book.xlsx")


@pytest.mark.parametrize("name", [template.name for template in TEMPLATES])
def test_every_result_cell_agrees_with_the_embedded_engine(office, name):
    office.open(FOLDER / f"{name}.xlsx")
    office.sweep([NEW_INPUTS[name]], [])
    office.recalculate()
    book = open_template(name, **NEW_INPUTS[name])
    assert book.problem() is None
    results, before = book.calculation.results(), read_stored_values(Package.open(FOLDER / f"{name}.xlsx"))
    assert office.differences_from(results) == {}
    assert differences({cell: before[cell] for cell in results}, results)


def test_the_workbook_in_us_units_agrees_too(office):
    book = open_in_us_units()
    book.set({"code": "AASHTO", "check_mark": "Pier 1", "check_state": "uplift"})
    (path := office.folder / "bridge.xlsx").write_bytes(book.package.to_bytes())
    office.open(path)
    office.recalculate()
    assert office.differences_from(book.calculation.results()) == {}
    assert office.get("check_verdict").startswith("OK: Pier 1")


def test_the_working_follows_a_sounding_with_a_gap(office):
    depths = [z / 5 for z in range(1, 100) if not 12 < z < 22]
    book = open_template("design", cpt_depths=depths, cpt_qc_mpa=[6 + z % 1 for z in depths], check_mark="C3")
    book.set({"Ground!E10": "LCPC", "Ground!E11": "Salgado", "Ground!J11": None})
    (path := office.folder / "sounded.xlsx").write_bytes(book.package.to_bytes())
    office.open(path)
    office.recalculate()
    assert office.get("check_verdict").startswith("OK: C3")


@pytest.mark.parametrize("name", udfs.__all__)
def test_every_function_gives_what_python_gives(office, tmp_path, name):
    cells, references = {}, []
    for position, value in enumerate(CALLS[name]):
        grid = to_grid(value)
        area = Area(f"in{position}", 1, 1, len(grid), len(grid[0]))
        cells |= {f"{area.sheet}!{cell.a1}": grid[cell.row - 1][cell.column - 1] for cell in area.cells()}
        references.append(str(area))
    expected = [["" if cell is None else cell for cell in row] for row in to_grid(getattr(udfs, name)(*CALLS[name]))]
    filled = Area("Main", 1, 1, len(expected), len(expected[0])).a1
    open_cells(office, tmp_path, cells | {"A1": ArrayFormula(filled, f"={name.upper()}({','.join(references)})")})
    assert office.values()["Main"] == expected


def test_a_template_is_live_as_it_opens(office):
    office.open(FOLDER / "luo-juang.xlsx")
    office.set({"theta": 100})
    assert office.get("pf_uls") == pytest.approx(0.02670, abs=5e-6)


def test_a_blank_that_arrives_as_zero_is_not_taken_for_zero(office):
    office.open(FOLDER / "luo-juang.xlsx")
    office.set({"water_depth": None})
    assert is_complaint(office.get("beta_uls"), "water_depth is blank")
    assert is_complaint(office.get("verdict"), "water_depth is blank")


@pytest.mark.parametrize("prefix", ["", "_xldudf_", "[1]!"])
def test_calls_saved_by_other_hosts_are_bound_and_text_is_left_alone(office, tmp_path, prefix):
    open_cells(office, tmp_path, {"A1": f'={prefix}RBD_VRF(1,0)&"rbd_vrf("'})
    assert office.get("Main!A1") == "0rbd_vrf("


def test_the_wizard_has_help_for_every_argument(office, tmp_path):
    open_cells(office, tmp_path, {f"A{i}": f"={name}()" for i, name in enumerate(udfs.__all__, 1)})
    assert office.wizard() == {
        found.sheet_name: [found.summary, [[a.name, a.help, a.is_optional] for a in found.arguments]]
        for found, _ in load_functions()
    }


def test_a_dead_worker_is_restarted(office, tmp_path):
    open_cells(office, tmp_path, {"A1": 1, "B1": "=RBD_VRF(A1,3)"})
    (worker,) = office.workers()
    worker.kill()
    office.set({"Main!A1": 2.4})
    assert office.get("Main!B1") == pytest.approx(0.62648, abs=5e-6)
    assert [new.pid != worker.pid for new in office.workers()] == [True]


def test_the_worker_imports_nothing_from_the_documents_folder_or_the_offices(office, folder):
    for name in ("udfs", "numpy", "xlsheets", "sitecustomize"):
        (folder / f"{name}.py").write_text("raise SystemExit")
    for old in office.workers():
        old.kill()
    open_cells(office, folder, {"A1": "=RBD_VRF(2.4,3)"})
    assert office.get("Main!A1") == pytest.approx(0.62648, abs=5e-6)
    (worker,) = office.workers()
    assert Path(worker.cwd()) == Path(sys.executable).parent.resolve()


def test_a_workbook_saved_from_calc_still_calculates_and_finds_its_way_back(office, command, tmp_path):
    office.open(FOLDER / "luo-juang.xlsx")
    office.set({"theta": 100})
    office.save(tmp_path / "saved.xlsx")
    _, out, err = command("calc", "saved.xlsx", "--set", "theta=inf", "--get", "beta_uls", "--json", "-o", "back.xlsx")
    assert json.loads(out)["beta_uls"] == pytest.approx(1.90984, abs=5e-6), err

    def service_names(path):
        with zipfile.ZipFile(path) as archive:
            return sum(archive.read(part).count(b"ORG.XLSHEETS") for part in archive.namelist())

    assert service_names("saved.xlsx") > 0 == service_names("back.xlsx")
    office.open(tmp_path / "back.xlsx")
    office.set({"theta": 3})
    assert office.get("beta_uls") == pytest.approx(2.57491, abs=5e-6)


def test_the_first_edit_after_calc_has_saved_and_reopened_a_design_is_followed(office, tmp_path):
    office.open(ROOT / "tests/saved/design-v1.xlsx")
    office.save(tmp_path / "saved.xlsx")
    office.open(tmp_path / "saved.xlsx")
    before = office.get("total_cost")
    office.set({"dead_loads": 1500})
    assert office.get("total_cost") > before


def test_the_life_of_an_installation(tmp_path):
    def diagnosis():
        return xlsheets_in(tmp_path, "doctor").stdout.partition("LibreOffice Calc: ")[2]

    assert diagnosis().startswith("not set up")
    xlsheets_in(tmp_path, "install", "libreoffice")
    assert diagnosis().startswith("ready")

    with running_office(tmp_path) as office:
        open_cells(office, tmp_path, {"A1": "=RBD_VRF(1,2)"})
        (worker,) = office.workers()
        office.quit()
        psutil.wait_procs([office.process], timeout=30)
        psutil.wait_procs([worker], timeout=2)
        assert not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE

    (description,) = tmp_path.rglob("xlsheets.oxt/description.xml")
    description.write_text(description.read_text().replace('<version value="', '<version value="0.'))
    assert diagnosis().startswith("broken\n  the extension is stale")
    assert xlsheets_in(tmp_path, "install", "libreoffice", "--uninstall").returncode == 0
    assert diagnosis().startswith("not set up")
