"""The Published sheet's figures."""

from xlsheets.workbooks.kit import (
    Book,
    worksheet_call,
)
from xlsheets.workbooks.kit.published_sheet import Figure, add_published
from xlsheets.workbooks.naghibi_fenton.group import SIDES


def add_published_figures(book: Book) -> None:
    checks = {0: ("1.70", "1.20", "0.92"), 0.5: ("2.79", "2.53", "2.34"), 1: ("3.13", "2.92", "2.76")}
    in_range = "The paper gives 2.3–2.5 for 9 and 16 piles."
    printed = {(0, 3): ("1.2", ""), (1, 3): ("2.9", ""), (0.5, 3): ("2.5", in_range), (0.5, 4): ("2.3", in_range)}
    figures = []
    for loss, values in checks.items():
        for side, value in zip(SIDES, values, strict=True):
            call = worksheet_call(
                "rbd_pile_beta",
                system_beta=3,
                pile_rows=side,
                pile_columns=side,
                resistance_loss=loss,
                resistance_cov=0.15,
                load_cov=0.1,
                theta_over_spacing=1,
            )
            published, reason = printed.get((loss, side), ("", ""))
            figures.append(
                Figure(
                    f"{side**2} piles, a = {loss}", published, call, value, reason, None if published else 0.03, 0.03
                )
            )
    add_published(
        book,
        "Naghibi and Fenton (2016)",
        {"Pile β for a group β of 3 (vT = 0.1, vR = 0.15, θ = s); the independent values are ±0.03": figures},
    )
