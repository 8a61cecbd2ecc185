import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.support import REFERENCE_DATA, TEMPLATES, assert_refused, needs_reference_data
from xlsheets.site.layering import divide
from xlsheets.workbooks.design.site_data import EXAMPLE

UNSOUNDED = ["--water-depth", 1, "--sand-phi", 33, "--k0", 0.45, "--clay-phi", 23, "--clay-phi-residual", 14]


def test_a_schedule_as_people_save_it_with_one_bad_row(command):
    text = "Job 12;;;\n\nLive (MN);Mark;Dead (MN);\n0,15;=1+1;0,4;\n0,1;007;tbc;\n0,25;Süd;0,55;\n0,5;Total;0,95;\n"
    Path("loads.csv").write_bytes(text.encode("cp1252"))
    status, out, err = command("design", EXAMPLE / "layers.csv", "loads.csv", "--water-depth", "2", "--json")
    first, bad, last = json.loads(out)["marks"]
    assert (status, first["mark"], first["dead"], bad["mark"], last["mark"]) == (1, "=1+1", 400, "007", "Süd")
    assert "tbc" in bad["verdict"]
    assert "1 of 3 marks" in err
    shipped = openpyxl.load_workbook(TEMPLATES / "design.xlsx", data_only=True)["Shafts"]
    assert [first["depth"], last["depth"]] == [shipped["H7"].value, shipped["H8"].value]
    assert openpyxl.load_workbook("design.xlsx")["Shafts"]["C7"].data_type == "s"


@needs_reference_data
def test_a_real_sounding_alone(command):
    files = REFERENCE_DATA / "cpt/omegam_negative_depth.gef", EXAMPLE / "schedule.csv"
    assert "--water-depth, " in command("design", *files)[2]
    status, out, _ = command("design", *files, *UNSOUNDED, "--json")
    assert status == 0
    first = json.loads(out)["marks"][0]
    assert first["beta_uls"] >= 3.2
    assert first["beta_sls"] >= 2.6


def test_layers_are_read_from_the_cone_and_thin_ones_joined():
    depth = np.arange(0.02, 12, 0.02)
    is_clay = ((depth > 3) & (depth < 7)) | ((depth > 9) & (depth < 9.1))
    layers = divide(depth, np.where(is_clay, 0.6, 15), np.where(is_clay, 0.025, 0.1))
    assert [layer.soil for layer in layers] == ["sand", "clay", "sand"]
    assert [layer.bottom for layer in layers] == pytest.approx([3, 7, 12], abs=0.03)


def test_nothing_about_the_site_is_assumed(command):
    assert_refused(command("design", EXAMPLE / "layers.csv", EXAMPLE / "schedule.csv"), "--water-depth")
    Path("loads.csv").write_text("mark,dead (t),live (t)\nA,40,10\n")
    assert_refused(command("design", EXAMPLE / "layers.csv", "loads.csv", "--water-depth", 2), "kN, MN or kips")
    assert not Path("design.xlsx").exists()
