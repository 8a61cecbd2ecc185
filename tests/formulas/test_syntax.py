import pytest

from xlsheets.errors import InputError
from xlsheets.formulas.areas import Area, parse_area
from xlsheets.formulas.syntax import parse, unparse


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("=-2^2", "(-2.0)^2.0"),
        ("1+2*3&4=5", "((1.0+(2.0*3.0))&4.0)=5.0"),
        ("2^-3%", "2.0^((-3.0)%)"),
        ("--a", "-(-a)"),
        ("1e-3+inf", "0.001+inf"),
        ('if(a,,"x""y")', 'IF(a,,"x""y")'),
        ("{1,2;3,4}", "{1.0,2.0;3.0,4.0}"),
        ("SUM(A1:INDEX(A:A,3))", "SUM(A1:INDEX(A:A,3.0))"),
        ("_xlfn.NORM.S.INV( x )", "NORM.S.INV(x)"),
        ("[1]!RBD_VRF(1,2)", "RBD_VRF(1.0,2.0)"),
        ("'C:\\Add-ins\\x.xlam'!rbd_vrf(1,2)", "RBD_VRF(1.0,2.0)"),
        ("_xldudf_RBD_VRF(1,2)", "RBD_VRF(1.0,2.0)"),
    ],
)
def test_precedence_and_spelling(text, bracketed):
    assert unparse(parse(text)) == bracketed


@pytest.mark.parametrize("text", ["", "1+", "(1", "1)", "a b", '"x', "MAX(1;2)", "{1,2;3}", "(" * 70 + "1" + ")" * 70])
def test_malformed_formulas_are_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_a_sum_as_long_as_excel_allows_needs_no_recursion():
    assert len(parse("+".join("1" * 4000)).operands) == 4000


@pytest.mark.parametrize(
    ("text", "corners"),
    [("$B$3", (3, 2, 3, 2)), ("c5:A2", (2, 1, 5, 3)), ("B:B", (1, 2, 1_048_576, 2)), ("K0", None), ("phi", None)],
)
def test_areas(text, corners):
    assert parse_area(text, "S") == (corners and Area("S", *corners))
