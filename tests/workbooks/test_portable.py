"""The portable edition in a LibreOffice that has no extension."""

import math

import numpy as np
import pytest

import udfs
from tests.office import running_office
from tests.support import ROOT, TEMPLATES, calculated, is_complaint, open_template
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_stored_values
from xlsheets.reliability.spatial import MODELS
from xlsheets.workbooks import TEMPLATES as ALL_TEMPLATES

PORTABLE = TEMPLATES / "luo-juang-portable.xlsx"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("bare")) as office:
        yield office


def varied_designs(count):
    rng = np.random.default_rng(3)

    def spread(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    for index in range(count):
        yield {
            "diameter": spread(0.6, 1.8),
            "depth": spread(2, 16),
            "load": spread(500, 4000),
            "phi_mean": spread(27, 38),
            "phi_cov": spread(0.07, 0.22),
            "theta": "inf" if index % 5 == 0 else spread(0.5, 200),
            "unit_weight": spread(17, 21),
            "k0": spread(0.4, 1.2),
            "soil_modulus_mpa": spread(8, 80),
            "water_depth": spread(0.5, 20) * (index % 3 > 0),
            "settlement_mm": spread(10, 50),
            "model": list(MODELS)[index % 4],
            "load_cov": spread(0.05, 0.3) * (index % 7 < 3),
            "k0_cov": spread(0.05, 0.3) * (index % 7 < 2),
            "unit_weight_cov": spread(0.01, 0.05) * (index % 7 == 1),
        }


def test_it_agrees_with_python_over_varied_designs(office):
    designs, renamed = list(varied_designs(220)), {"k0": "k0_mean", "model": "correlation_model"}
    office.open(PORTABLE)
    cases = [{renamed.get(name, name): value for name, value in design.items()} for design in designs]
    found = office.sweep(cases, ["beta_uls", "beta_sls", "check_uls", "check_sls"])
    compared = []
    for design, row in zip(designs, found, strict=True):
        for state, beta, check in zip(("ULS", "SLS"), row[:2], row[2:], strict=True):
            expected = udfs.rbd_shaft_beta(state, **design)
            if is_complaint(beta, "has not converged"):
                # Only for a hopeless shaft, which no real sand could save.
                assert is_complaint(expected, "certain") or udfs.rbd_shaft_design_point(state, **design)[1][1] > 60
            else:
                assert (beta, check) == (pytest.approx(expected, abs=1e-3), "agree"), design
                compared.append(beta)
    assert len(compared) > 430
    assert sum(beta < 0 for beta in compared) > 40


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"load": 5_000_000}, "has not converged"),
        ({"theta": 0}, "nothing is random"),
        ({"water_depth": None}, "water_depth is blank"),
        ({"phi_cov": 20}, "phi_cov is 20"),
    ],
)
def test_it_says_when_it_has_no_answer(office, inputs, words):
    office.open(PORTABLE)
    office.set(inputs)
    assert all(is_complaint(office.get(name), words) for name in ("beta_uls", "pf_sls", "verdict"))


def changed_by_opening(office, path):
    office.open(path)
    stored = read_stored_values(Package.open(path))
    return office.differences_from({cell: value for cell, value in stored.items() if cell.sheet != "Calls"})


@pytest.mark.parametrize("name", [template.name for template in ALL_TEMPLATES])
def test_every_template_opens_showing_its_results_without_the_extension(office, name):
    assert changed_by_opening(office, TEMPLATES / f"{name}.xlsx") == {}


def test_so_does_a_job_with_a_code_and_a_load_test(office, command, tmp_path):
    (tmp_path / "tests.csv").write_text("diameter,depth,load,outcome\n0.6,20,1800,held\n")
    files = [str(ROOT / f"xlsheets/example/building-{table}.csv") for table in ("layers", "schedule")]
    options = "--water-depth", "3", "--set", "code=EC7 UK", "--tests", "tests.csv", "-o", "job.xlsx"
    assert command("design", *files, *options)[0] == 0
    assert changed_by_opening(office, tmp_path / "job.xlsx") == {}


@pytest.mark.parametrize(
    ("name", "edit", "verdicts"),
    [
        ("design", {"dead_loads": 15_000}, ["shafts_verdict", "verdict"]),
        ("form", {"FORM!D21": 20}, ["FORM!B3", "verdict"]),
        ("luo-juang", {"depth_max": 5}, ["Design!B3"]),
        ("misra-roberts", {"interface_rho": 0.5}, ["verdict"]),
    ],
)
def test_without_the_extension_an_edit_withdraws_the_verdict(office, name, edit, verdicts):
    office.open(TEMPLATES / f"{name}.xlsx")
    office.set(edit)
    assert [cell for cell in verdicts if not is_complaint(office.get(cell), "install the add-in")] == []


def test_it_needs_no_function_and_no_solver_and_keeps_the_names():
    portable, full = open_template("luo-juang-portable").contents, open_template("luo-juang").contents
    assert not [formula for formula in portable.formulas.values() if "RBD_" in formula.text or formula.fills]
    assert not [name for _, name in portable.names if name.startswith("solver")]
    on_both_sheets = {name for home, name in full.names if not home and full.locate(name).sheet in ("ULS", "SLS")}
    missing = on_both_sheets - {name for _, name in portable.names}
    assert missing == {"samples", "seed", "mc_pf_uls", "mc_pf_sls", "mc_interval_uls", "mc_interval_sls"}
    assert calculated("luo-juang-portable")("beta_uls") == pytest.approx(2.57491, abs=5e-6)


def test_the_flag_writes_it(command):
    assert command("new", "luo-juang", "--portable")[0] == 0
    assert command("calc", "luo-juang-portable.xlsx", "--get", "template_name")[1].endswith("luo-juang-portable\n")
