import pytest

import udfs
from tests.support import calculated, is_complaint, open_template

QUICK = {"samples": 4000}


def test_the_check_and_the_required_depth_agree():
    depth = calculated("salgado-woo", factors="published", **QUICK)("required_depth")
    enough, short = (calculated("salgado-woo", factors="published", depth=d, **QUICK) for d in (depth, depth - 0.1))
    assert (enough("base_factor"), enough("side_factor")) == (0.85, 0.75)
    assert short("lrfd_verdict").startswith("NOT OK")
    # The published factors are too high for fully correlated errors, and the sheet must say so.
    assert enough("lrfd_verdict").startswith("WARNING")
    assert "misses the target" in enough("lrfd_verdict")


def test_a_pasted_sounding_serves_the_layers_with_no_strength():
    depths, qc = [z / 2 for z in range(81)], [4 + z / 4 for z in range(81)]
    blanked = {f"Ground!H{row}": None for row in range(8, 12)}
    get = calculated("salgado-woo", cpt_depths=depths, cpt_qc_mpa=qc, **blanked, **QUICK)
    assert get("side_resistance") == pytest.approx(
        udfs.rbd_salgado_resistance(get("layers"), "inf", 1, 20, "side", depths, qc)
    )
    assert get("side_resistance") != pytest.approx(calculated("salgado-woo", **QUICK)("side_resistance"), rel=0.01)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"depth": 90}, "base zone"),
        ({"theta": "long"}, "theta"),
        ({"Ground!D8": "peat"}, "layer 1"),
        ({"target_pf": 3}, "target_pf"),
        ({"factors": "published", "target_pf": 0.01}, "published"),
    ],
)
def test_bad_input_reaches_the_verdict(inputs, words):
    assert is_complaint(open_template("salgado-woo", **inputs, **QUICK).calculation.get("lrfd_verdict"), words)


def test_a_clay_layer_is_worked_in_the_cells_too():
    get = calculated("salgado-woo", **{"Ground!D8": "clay", "Ground!I8": 20, "Ground!K8": 22}, **QUICK)
    assert get("resistance_verdict") == "The formulas and Python agree"
    assert "overconsolidated" in get("range_flags")
