"""What holds for every method of the registry, including those added later."""

import re

import numpy as np
import pytest

import udfs
from tests.job.sites import EXACT, checked, layer, table, taken
from tests.support import is_complaint, to_bytes, workbook_of
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.job.capacity import Strata
from xlsheets.job.ground import Ground, Layer
from xlsheets.methods.method import SOILS, Cells
from xlsheets.methods.registry import all_methods, choose_method

every_method = pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.title)


def at_example(method, soil=None):
    """One part, with the stresses at the example's depth."""
    example = method.example
    ground = Ground((Layer("", 0, 100, soil or example.soil, example.figures),), example.water_depth)
    depth = np.full((1, 1, 1), example.depth)
    return Strata(ground, (method,), 30_000).parts(np.array([0]), example.diameter, depth, depth, depth + 1, 1.0)


@every_method
def test_its_worked_example(method):
    parts = at_example(method)
    assert parts.unit_sides().item() == pytest.approx(method.example.unit_side, rel=5e-4)
    assert parts.unit_bases().item() == pytest.approx(method.example.unit_base, rel=5e-4)


@every_method
def test_it_is_chosen_by_its_name_and_by_its_figures(method):
    example = method.example
    assert choose_method(example.soil, method.name, example.figures, False) is method
    assert (choose_method(example.soil, None, example.figures, False) is method) != method.is_chosen_only_by_name


@every_method
def test_weaker_ground_never_carries_more(method):
    for soil in method.soils:
        parts, departures = at_example(method, soil), np.linspace(-2, 0.3, 50)[None, :, None]
        for units in (parts.unit_sides(departures), parts.unit_bases(departures, np.array([4.0]))):
            assert np.diff(units.ravel()).min() >= 0


@every_method
@pytest.mark.parametrize("departure", [0, -0.6])
def test_its_formulas_give_what_python_gives(method, departure):
    cells, expected = {}, {}
    for row, soil in enumerate(method.soils, 1):
        parts = at_example(method, soil)
        points = parts.groups[0].points

        def text(value):
            return "Z99" if np.isnan(value).all() else repr(np.ravel(value)[0].item())

        figures = {name: text(value) for name, value in points.figures.items()}
        at = Cells(f'"{soil}"', figures, *map(text, points[2:]))
        x = f"({method.varied_formula(at, f'({method.strength_formula(at)})', f'({departure})')})"
        bearing = method.bearing_formula(at, x) or method.base_formula(at, x)
        for column, steps, formula, value in (
            ("A", method.side_steps(at), method.side_formula(at, x), parts.unit_sides(departure)),
            ("B", method.base_steps(at, x), method.base_formula(at, x), parts.unit_bases(departure)),
            ("C", method.base_steps(at, x), bearing, parts.unit_bases(departure, np.array([10.0])) / 10),
        ):
            for step in reversed(steps):
                formula = formula.replace(f"{{{step.key}}}", f"({step.formula})")
            cells[f"{column}{row}"], expected[f"{column}{row}"] = f"={formula}", value.item()
    get = Workbook.from_bytes(to_bytes(workbook_of(cells))).calculation.get
    assert {cell: get(cell) for cell in cells} == pytest.approx(expected, rel=1e-9)


@every_method
def test_it_says_where_it_comes_from_and_where_it_ends(method):
    assert set(method.soils) <= set(SOILS)
    assert max(len(method.source), len(method.equations)) <= 255
    assert method.limits or not method.inputs
    for limit in method.limits:
        text = (
            f"Ground in layer 10 ({'x' * 30}) {limit.finding}, beyond the range of {method.title}. {limit.consequence}"
        )
        assert len(text) <= 255
        assert len(re.findall(r"\.( |$)", limit.consequence)) == 2  # which way it errs, and what to do


@pytest.mark.parametrize(
    ("figures", "diameter", "words"),
    [
        ({"soil": "sand", "phi": 47, "k0": 0.5, "modulus": 50}, 0.6, "φ′ outside 25–45°"),
        ({"soil": "sand", "phi": 23, "k0": 0.5, "modulus": 50}, 0.6, "φ′ outside 25–45°"),
        ({"soil": "sand", "phi": 30, "k0": 1.2, "modulus": 50}, 0.6, "K0 above 1"),
        ({"soil": "sand", "phi": 44, "k0": 1, "modulus": 50}, 0.6, "above 191 kPa"),
        ({"soil": "sand", "phi": 38, "k0": 0.45, "DR": 60}, 0.6, "φc outside 30–36°"),
        ({"soil": "sand", "phi": 33, "k0": 0.45, "qc": 0.8}, 0.6, "DR held to 0–100"),
        ({"soil": "clay", "phi": 23, "phi_residual": 14, "su": 200}, 0.6, "overconsolidated"),
        ({"soil": "fill", "method": "LCPC", "qc": 4}, 0.6, "fill or peat"),
        ({"soil": "sand", "N60": 60}, 0.6, "N60 above 50"),
        ({"soil": "sand", "N60": 3}, 0.6, "N60 below 4"),
        ({"soil": "clay", "su": 20}, 0.6, "su below 24"),
        ({"soil": "clay", "su": 300}, 0.6, "su above 253"),
        ({"soil": "clay", "su": 300, "method": "AASHTO"}, 0.6, "su above 253"),
        ({"soil": "clay", "su": 100, "alpha": 0.8}, 0.6, "α above 0.6"),
        ({"soil": "clay", "su": 300, "alpha": 0.5}, 0.6, "above 140 kPa"),
        ({"soil": "sand", "unit side": 200, "unit base": 900}, 0.6, "above 191 kPa"),
        ({"soil": "rock", "qu": 10}, 0.6, "no GSI"),
        ({"soil": "rock", "qu": 10, "GSI": 100, "RQD": 10}, 0.6, "RQD below 20"),
        ({"soil": "sand", "qc": 8}, 1.8, "more than 1.5 m wide"),
    ],
)
def test_ground_beyond_a_methods_range_is_warned_of(figures, diameter, words):
    row = checked([layer(50, figures, EXACT, unit_weight=20)], diameter, 28, 50)
    assert row["verdict"].startswith("WARNING: outside the range of")
    assert [text for text in row["warnings"] if words in text and "layer 1" in text]


def test_a_sliver_beyond_the_range_is_only_a_remark():
    clay = {"soil": "clay", "unit_weight": 17, "phi": 23, "phi_residual": 14, "su": 5, "su_ratio": 0.3}
    row = checked([layer(50, clay, EXACT)], 0.6, 25, 100)
    assert row["verdict"] == "OK"
    assert "overconsolidated" in row["remarks"][0]


def test_a_blank_method_passes_over_no_strength_that_was_typed():
    sounding = np.arange(0, 20, 0.1), np.full(200, 2.0)
    clay = {"soil": "clay", "unit_weight": 17}
    assert taken([layer(19, clay)], sounding=sounding)[0]["method"] == "LCPC"
    assert taken([layer(19, clay, phi=23, phi_residual=14)], sounding=sounding)[0]["method"] == "Salgado clay"
    assert (
        "not used by this method: su" in taken([layer(19, clay, su=30, method="LCPC")], sounding=sounding)[0]["remark"]
    )
    for figures, words in (({"su": 30, "phi_residual": 14}, "phi is blank"), ({"method": "Kulhawy"}, "not for clay")):
        assert is_complaint(udfs.rbd_job_layers(table([layer(19, clay, figures)]), 1, None, *sounding), words)


def test_a_strength_is_never_assumed():
    assert is_complaint(udfs.rbd_job_layers([["bottom", "soil", "unit weight"], [9, "sand", 19]], 1), "no strength")
