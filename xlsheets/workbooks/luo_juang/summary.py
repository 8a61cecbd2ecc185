"""What the Summary and Checks sheets of both editions say."""

from xlsheets.workbooks.kit import first_problem
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line

TITLE = "Shaft in sand: summary"
INPUT_GROUPS = {
    "shaft": "Shaft, load and ground",
    "settlement": "Serviceability",
    "targets": "Targets",
    "typed": "Typed design points, for the classic procedure",
}
LIMITS = (
    "Drained axial compression of one straight shaft in uniform sand, by Kulhawy (1991). Lateral load, "
    "structural strength, downdrag and group effects are not covered.",
    "The error of the capacity model itself is not included: β reflects only the scatter typed in.",
    "All variables are lognormal. Only φ′ is averaged over depth; K_{0}, unit weight and load are independent "
    "of it and of each other.",
    "Q_{SLS} is an empirical curve (Eq. 6). It passes Q_{ULS} at a settlement of about a tenth of B.",
)
SIZE_LINES = (Line("Diameter B (m)", "diameter", "0.00"), Line("Depth D (m)", "depth", "0.00"))


def beta_lines(state: str) -> list[Line]:
    return [
        Line(f"{state} β", f"beta_{state.lower()}", BETA),
        Line(f"{state} target β", f"target_{state.lower()}", BETA),
        Line(f"{state} pf", f"pf_{state.lower()}", PROBABILITY),
    ]


def overall_verdict(*elsewhere: str) -> str:
    size = '"B = "&diameter&" m, D = "&depth&" m "'
    uls, sls = 'LEFT(verdict_uls,3)="OK:"', 'LEFT(verdict_sls,3)="OK:"'
    missed = f'IF({uls},"the SLS target",IF({sls},"the ULS target","both targets"))'
    outcome = f'IF(AND({uls},{sls}),"OK: "&{size}&"meets both targets","NOT OK: "&{size}&"misses "&{missed})'
    return first_problem("[Checks.all]", "[ULS.doubt]", "[SLS.doubt]", *elsewhere, otherwise=outcome)
