import re

import pytest

from tests.support import ROOT
from xlsheets.reference import reference_page


def test_the_function_reference_is_not_stale():
    page = (ROOT / "docs/functions.md").read_text(encoding="utf-8")
    assert page == reference_page(), "run: python -m xlsheets.reference docs/functions.md"


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
