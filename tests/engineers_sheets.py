"""Two workbooks written as an engineer would, each with the same calculation in plain numpy."""

import numpy as np

from tests.support import workbook_of

WALL_VARIABLES = """\
name,distribution,mean,cov
phi,lognormal,34,0.08
B5,normal,18.5,0.04
surcharge,Gumbel,10,0.3
Inputs!B7,lognormal,26,0.08
"""


def retaining_wall():
    """Sliding of a gravity wall."""
    inputs = {"Height": 4.5, "Base": 2.9, "Top": 0.8, "γ fill": 18.5, "φ′": 34, "δ base": 26, "Surcharge": 10}
    cells = {"A1": "Gravity wall, chainage 120"}
    for row, (title, value) in enumerate(inputs.items(), 2):
        cells |= {f"Inputs!A{row}": title, f"Inputs!B{row}": value}
    cells |= {
        "Wall forces!B2": "=TAN(RADIANS(45-phi/2))^2",
        "Wall forces!B3": "=0.5*Ka*Inputs!B5*H^2",
        "Wall forces!B4": "=Ka*surcharge*H",
        "Wall forces!D2": "=Inputs!B4*H",
        "Wall forces!D3": "=(Inputs!$B$3-Inputs!$B$4)*H/2",
        "Wall forces!E2": 24,
        "Wall forces!E3": 24,
        "Wall forces!B6": "=SUMPRODUCT(D2:D3,E2:E3)+thrust*SIN(delta)",
        "Wall forces!B7": "=B6*TAN(Inputs!B7*PI()/180)",
        "B3": "='Wall forces'!B7/(thrust*COS(delta))",
        "B4": "=B3-1",
        "B5": '=IF(B3>1.5,"OK","FoS "&TEXT(B3,"0.00"))',
    }
    names = {
        "phi": "Inputs!$B$6",
        "H": "Inputs!$B$2",
        "surcharge": "Inputs!$B$8",
        "Ka": "'Wall forces'!$B$2",
        "thrust": "SUM('Wall forces'!$B$3:$B$4)",
        "delta": "RADIANS(phi)*50%",
    }
    return workbook_of(cells, names)


def wall_margin(phi, unit_weight, surcharge, base_friction):
    thrust = np.tan(np.radians(45 - phi / 2)) ** 2 * (unit_weight * 4.5**2 / 2 + surcharge * 4.5)
    normal = 24 * 4.5 * (0.8 + 2.9) / 2 + thrust * np.sin(np.radians(phi) / 2)
    return normal * np.tan(np.radians(base_friction)) / (thrust * np.cos(np.radians(phi) / 2)) - 1


NQ_TABLE = ((10, 2.47), (20, 6.4), (24, 9.6), (28, 14.7), (32, 23.2), (36, 37.8), (40, 64.2), (50, 319), (70, 9000))


def layered_footing():
    """Bearing of a strip whose founding layer is looked up. Its variables stand in Risk!A2:F6."""
    layers = (("top", "soil", "γ", "φ′"), (0, "Fill", 17, 24), (0.8, "Sand", 19, 33), (3, "Gravel", 21, 38))
    risk = (
        ("Uncertain inputs",),
        ("Cell", "Distribution", "Mean", "SD", "Min", "Max"),
        ("Ground!D3", "lognormal", "=Ground!D3", 2.5),
        ("Ground!C2", "normal", 17, 1),
        ("founding_depth", "triangular", None, None, 1.1, 1.9),
        ("Main!B3", "gumbel", 800, 120),
    )
    cells = {
        "B1": 1.5,
        "B2": 1.8,
        "B3": 800,
        "B5": "=VLOOKUP(founding_depth,Ground!A2:D4,2)",
        "B6": "=INDEX(Ground!D:D,MATCH(B5,Ground!B:B,0))",
        "B7": "=MATCH(B6,Tables!A1:A9,1)",
        "B8": "=FORECAST(B6,OFFSET(Tables!B1,B7-1,0,2),OFFSET(Tables!A1,B7-1,0,2))",
        "B9": "=SUMPRODUCT(Ground!C2:C4,Ground!E2:E4)",
        "B10": '=IF(B5="fill",0,B9*B8+0.75*VLOOKUP(B5,Ground!B2:C4,2,FALSE)*B2*(B8-1)*TAN(RADIANS(B6)))',
        "B11": "=B10*B2-B3",
        **{f"Ground!E{row}": f"=MAX(0,MIN(founding_depth,A{row + 1})-A{row})" for row in (2, 3, 4)},
    }
    for sheet, rows in (("Ground", layers), ("Tables", NQ_TABLE), ("Risk", risk)):
        cells |= {f"{sheet}!{'ABCDEF'[c]}{r}": v for r, row in enumerate(rows, 1) for c, v in enumerate(row)}
    cells["Risk!C5"] = 1.5
    return workbook_of(cells, {"founding_depth": "Main!$B$1", "g": "Main!$B$11"})


def footing_margin(phi, fill_weight, depth, load):
    n_q = np.interp(phi, *zip(*NQ_TABLE, strict=True))
    overburden = fill_weight * 0.8 + 19 * (depth - 0.8)
    return (overburden * n_q + 0.75 * 19 * 1.8 * (n_q - 1) * np.tan(np.radians(phi))) * 1.8 - load
