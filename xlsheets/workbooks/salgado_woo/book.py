"""The sheets of the template, in order."""

from xlsheets.shafts.lrfd import PUBLISHED
from xlsheets.shafts.wang import CAPACITY_MEAN
from xlsheets.workbooks.ground_sheet import add_sounding_sheet
from xlsheets.workbooks.kit import (
    Book,
    Column,
    Input,
    Item,
    add_table,
    first_problem,
    keeping_blanks,
    result,
    shown,
    table_problem,
    verdict,
    worksheet_call,
)
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.published_sheet import Figure, add_published
from xlsheets.workbooks.kit.styles import PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.salgado_woo.check import add_check, add_plots
from xlsheets.workbooks.salgado_woo.ground import add_ground, add_uncertainty
from xlsheets.workbooks.salgado_woo.resistance import add_resistance

_TEST_ROWS = 200
_LINES = (
    Line("Nominal base resistance (kN)", "base_resistance", "0"),
    Line("Nominal side resistance (kN)", "side_resistance", "0"),
    Line("Base factor", "base_factor", "0.000"),
    Line("Side factor", "side_factor", "0.000"),
    Line("Least depth (m)", "required_depth", "0.0"),
    Line("Simulated pf", "pf", PROBABILITY),
    Line("Outside the method's range", "range_flags"),
)
_LIMITS = (
    "Ultimate axial compression of one shaft, taken in sand at a settlement of a tenth of its diameter. The methods "
    "are for clean sand and normally consolidated clay.",
    "Calibrated factors belong to the shaft that they were found for. After changing the depth, check again.",
    "The paper does not say how its errors correlate with depth, and the factors depend on that strongly.",
)
# Base and side factors of an independent calculation, as the range over diameters of 0.3 to 1.5 m.
_INDEPENDENT = {
    ("sand", 1e-3): {1: ((0.67, 0.75), (0.84, 0.98)), "inf": ((0.67, 0.78), (0.51, 0.64))},
    ("sand", 1e-4): {1: ((0.54, 0.63), (0.71, 0.83)), "inf": ((0.57, 0.73), (0.39, 0.57))},
    ("clay", 1e-3): {1: ((0.82, 0.85), (0.84, 0.87)), "inf": ((0.86, 0.96), (0.67, 0.72))},
    ("clay", 1e-4): {1: ((0.70, 0.73), (0.71, 0.75)), "inf": ((0.73, 0.87), (0.53, 0.60))},
}
_PAPER_GROUND = {
    "sand": ('{"bottom","soil","unit_weight","phi","k0","DR";15,"sand",16.4,33,0.45,70}', '"inf"'),
    "clay": ('{"bottom","soil","unit_weight","phi","phi_residual","su_ratio";15,"clay",17.5,21,9,0.17}', "0"),
}
_REASONS = {
    "sand": "The paper does not give its sublayers or their correlation.",
    "clay": "The paper gives a lower bound over many cases, and no correlation.",
}


def build() -> Book:
    book = Book("salgado-woo", format_version=1)
    add_check(book)
    add_ground(book)
    add_sounding_sheet(book)
    add_resistance(book)
    add_uncertainty(book)
    _add_tests(book)
    add_summary(book, "Resistance factors: summary", "lrfd_verdict", _LINES, _LIMITS)
    add_plots(book)
    _add_published(book)
    add_checks(
        book,
        {
            "site": "Shaft and water table; the layers are checked by the functions",
            "design": "Loads and target",
            "model": "Uncertainty model",
        },
    )
    return book


def _add_tests(book: Book) -> None:
    sheet = book.sheet(
        "Tests",
        "A resistance factor from your own load tests (optional)",
        "Paste measured capacities and those that your method predicted. The loads and the target are those of "
        "the LRFD sheet.",
        [15, 15, 2, 36, 14],
        portrait=True,
    )
    columns = [
        Column(
            key,
            f"{key.capitalize()} (kN)",
            lambda _: Input(CAPACITY_MEAN.called("capacity", "Capacity"), None),
            name=key,
        )
        for key in ("measured", "predicted")
    ]
    end = add_table(sheet, "B5", "Capacities", _TEST_ROWS, columns)
    names = {name: name for name in ("target_pf", "dead_factor", "live_factor", "uncertainty", "seed")}
    call = worksheet_call(
        "rbd_resistance_factor",
        measured=keeping_blanks("measured"),
        predicted=keeping_blanks("predicted"),
        live_over_dead="live_load/dead_load",
        **names,
    )
    sheet.unshown_table(
        "found", f'IF([is_empty],"",{first_problem("[Checks.design]", "[Checks.model]", otherwise=call)})', 6, 2
    )
    outputs = (
        ("Tests", "test_count", "0"),
        ("Mean of measured/predicted", "bias_mean", "0.000"),
        ("Its COV", "bias_cov", "0.000"),
        ("Resistance factor by FORM", "factor_by_form", "0.000"),
        ("Resistance factor by simulation", "factor_by_simulation", "0.000"),
    )
    rows: list[list[Item]] = [
        [title, result(name, shown(f"[found#{i},2]"), digits)] for i, (title, name, digits) in enumerate(outputs, 1)
    ]
    sheet.block("E5", "With a lognormal bias", rows, when='[problem]=""')
    messages = {
        "is_empty": 'SUMPRODUCT(--([measured:predicted]<>""))=0',
        "first": "[found#1,1]",
        "problem": f'IF([is_empty],"",{table_problem("[first]")})',
    }
    sheet.hidden_rows(end, messages)
    remark = shown("[found#6,2]")
    words = f'IF([is_empty],"No tests are entered",IF({remark}="","Calibrated","WARNING: "&{remark}))'
    sheet.rows("B3", [[verdict("tests_verdict", first_problem("[problem]", otherwise=words), sheet.width, lines=2)]])


def _add_published(book: Book) -> None:
    sand = {"phi_c": 33, "relative_density_pct": 70, "vertical_stress": 164, "k0": 0.45}
    clay = {"su": 17, "vertical_stress": 100, "phi_c": 21}
    equations = [
        Figure("q_{sL} in sand (kPa)", "", worksheet_call("rbd_sand_unit_side", **sand), "74.367"),
        Figure("q_{bL} in sand (kPa)", "", worksheet_call("rbd_sand_limit_base", **sand), "17424.2"),
        Figure("q_{b,10%} in sand (kPa)", "", worksheet_call("rbd_sand_unit_base", **sand), "2524.86"),
        Figure("α for a drop of 12°", "", worksheet_call("rbd_clay_alpha", phi_residual=9, **clay), "0.75581"),
        Figure("α for a drop of 5°", "", worksheet_call("rbd_clay_alpha", phi_residual=16, **clay), "0.94110"),
        Figure("Eq. 14's constant, 0.23 × 1.64", "0.38", "0.23*1.64"),
    ]
    factors, calls = [], dict[str, str]()
    for (soil, pf), by_theta in _INDEPENDENT.items():
        for theta, ranges in by_theta.items():
            key, (layers, water) = f"case{len(calls)}", _PAPER_GROUND[soil]
            case = {"diameter": 0.6, "depth": 10, "target_pf": pf, "live_over_dead": 1, "samples": 20_000}
            calls[key] = worksheet_call(
                "rbd_salgado_factors", layers=layers, water_depth=water, theta=f'"{theta}"', **case
            )
            for column, part, printed, (low, high) in zip(
                (7, 8), ("base", "side"), PUBLISHED[soil][pf], ranges, strict=True
            ):
                item, middle, reach = (
                    f"{soil}, p_{{f}} = {pf:g}, θ = {theta}: {part}",
                    (low + high) / 2,
                    (high - low) / 2 + 0.005,
                )
                factors.append(
                    Figure(
                        item,
                        f"{printed:.2f}",
                        f"[{key}#2,{column}]",
                        f"{middle:.3f}",
                        _REASONS[soil],
                        independent_tolerance=reach,
                    )
                )
    sections = {
        "The equations (φc = 33°, DR = 70 %, σ′v = 164 kPa; su = 17 kPa, σ′v = 100 kPa)": equations,
        "Code factors for B = 0.6 m, L = 10 m, LL/DL = 1; the independent value is the middle of a range": factors,
    }
    sheet = add_published(book, "Salgado and Woo", sections)
    for key, call in calls.items():
        sheet.unshown_table(key, call, 2, 8)
