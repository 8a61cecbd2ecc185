"""The Published sheet's figures."""

from xlsheets.papers.wang import DATABASE_DIAMETERS
from xlsheets.workbooks.kit import (
    worksheet_call,
)
from xlsheets.workbooks.kit.published_sheet import Figure
from xlsheets.workbooks.wang.main import METHODS, STRUCTURES, ratio


def published_figures() -> dict[str, list[Figure]]:
    printed = {
        "building": (("1.27", "0.24", "0.19"), ("1.20", "0.22", "0.19"), ("1.24", "0.23", "0.19")),
        "bridge": (("1.27", "0.24", "0.19"), ("1.22", "0.23", "0.19"), ("1.25", "0.24", "0.19")),
    }
    table = []
    for structure, (*rows, averages) in printed.items():
        formulas = [
            (mean, f"{mean}*{cov}", cov)
            for mean, cov in (ratio(b, *STRUCTURES[structure], {}) for b in DATABASE_DIAMETERS)
        ]
        for column, title in enumerate(("m_{R}", "s_{R}", "COV_{R}")):
            table += [
                Figure(f"{structure}, B = {b}: {title}", row[column], f[column])
                for b, row, f in zip(DATABASE_DIAMETERS, rows, formulas, strict=True)
            ]
            rounded = "+".join(f"ROUND({formula[column]},2)" for formula in formulas)
            table.append(
                Figure(
                    f"{structure}, average {title}",
                    averages[column],
                    f"({rounded})/2",
                    reason="Of the rounded rows, as in the paper." * (column == 0),
                )
            )
    strict = [ratio(b, *STRUCTURES["25 mm"], {}) for b in DATABASE_DIAMETERS]

    def beta(method: str, load_cov: float, ratio: tuple[float, float] = (1.124, 0.21)) -> str:
        uls, cov = METHODS[method]
        return worksheet_call(
            "rbd_beta_sls", beta_uls=uls, ratio_mean=ratio[0], ratio_cov=ratio[1], capacity_cov=cov, load_cov=load_cov
        )

    by_a_hair = "0.01 above the printed value, from the paper's own m_{R} and COV_{R}."
    return {
        "Table 5": table,
        "§8: a tolerable settlement of 25 ± 15 mm": [
            Figure(
                "m_{R}, average of B = 0.18 and 1.3 m",
                "1.124",
                f"({strict[0][0]}+{strict[1][0]})/2",
                "1.1245",
                "The mean of 1.237 and 1.012, which the paper rounds down.",
            ),
            Figure("COV_{R}, likewise", "0.210", f"({strict[0][1]}+{strict[1][1]})/2"),
            Figure("Semi-empirical, COV_{F} = 0", "3.20", beta("semi-empirical", 0), "3.210", by_a_hair),
            Figure("Semi-empirical, COV_{F} = 1", "3.41", beta("semi-empirical", 1), "3.417", by_a_hair),
            Figure("Static test, COV_{F} = 0", "2.7", beta("static test", 0), "2.742"),
            Figure("Static test, COV_{F} = 1", "", beta("static test", 1), "3.219"),
            Figure("Dynamic, COV_{F} = 0", "", beta("dynamic", 0), "3.122"),
            Figure("Dynamic, COV_{F} = 1", "", beta("dynamic", 1), "3.512"),
        ],
        "§7: the claim that β SLS always exceeds β ULS": [
            Figure(
                "Static test, building, COV_{F} = 0",
                "",
                beta("static test", 0, (1.24, 0.19)),
                "3.18",
                "Just below its β ULS of 3.2: the claim fails here.",
            )
        ],
    }
