"""The data behind the charts."""

from collections.abc import Callable

from xlsheets.papers.naghibi_fenton import MOST_PILES
from xlsheets.workbooks.kit import (
    Book,
    Column,
    Item,
    add_table,
    column_of,
    plot_sheet,
    plotted,
    unless,
    worksheet_call,
)
from xlsheets.workbooks.kit.styles import BETA
from xlsheets.workbooks.naghibi_fenton.group import LOSSES, SIDES, SYSTEM_BETAS, table_call


def add_plots(book: Book) -> None:
    sheet = plot_sheet(book, 11)
    count = len(SYSTEM_BETAS)

    sheet.chart_data("needed", table_call("system", "[system]"), count, 3)
    columns = [
        Column("system", "β of the group", lambda i: SYSTEM_BETAS[i - 1]),
        Column("own", "This group", column_of("needed", 1), BETA),
    ]
    sides = "{" + ",".join(map(str, SIDES)) + "}"
    ratios = {f"{name}_over_spacing": f"IF(ISNUMBER({name}),{name}/spacing,{name})" for name in ("theta", "load_theta")}
    for figure, loss in enumerate(LOSSES):
        call = worksheet_call(
            "rbd_pile_beta",
            system_beta="[system]",
            pile_rows=sides,
            pile_columns=sides,
            resistance_loss=loss,
            resistance_cov="resistance_cov",
            load_cov="load_cov",
            samples=1600,
            seed="seed",
            **ratios,
        )
        sheet.chart_data(f"figure_{figure + 2}", unless("[Checks.group]", call), count, len(SIDES))
        columns += [
            Column(f"pile{figure}{side}", f"a = {loss}, {side**2} piles", column_of(f"figure_{figure + 2}", c), BETA)
            for c, side in enumerate(SIDES, 1)
        ]
    row = add_table(sheet, "B4", "β needed of each pile", count, columns)
    add_table(
        sheet,
        f"B{row}",
        "Plan",
        MOST_PILES,
        [Column(axis, f"{axis} (m)", column_of(f"Piles.{axis}", 1), "0.00") for axis in "xy"],
    )

    def frame(axis: str, stretch: float) -> Callable[[int], Item]:
        """Unseen corners that keep the plan near true to scale."""
        size = "(1+MAX(MAX([Piles.x])-MIN([Piles.x]),MAX([Piles.y])-MIN([Piles.y])))"
        return lambda i: f"IFERROR((MAX([Piles.{axis}])+MIN([Piles.{axis}]))/2+{(2 * i - 3) * stretch}*{size},NA())"

    lines = [Column("frame_x", "x (m)", frame("x", 0.9), "0.00"), Column("frame_y", "y (m)", frame("y", 0.5), "0.00")]
    lines += [
        Column("target", "Target", lambda _: plotted("target_beta")),
        Column("span", "Pile β", lambda i: 4.5 * (i - 1)),
    ]
    add_table(sheet, f"E{row}", "Frame and target line", 2, lines)
