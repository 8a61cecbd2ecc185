"""The templates. This module stays light, so that the command line can list them without loading openpyxl."""

import importlib
from typing import NamedTuple

from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted


class Template(NamedTuple):
    name: str
    purpose: str

    def build(self) -> bytes:
        """The workbook with its formulas and no results yet."""
        module = importlib.import_module(f"{__name__}.{self.name.replace('-', '_')}")
        return bytes(module.build().to_bytes())


TEMPLATES = (Template("luo-juang", "a shaft in sand with spatial averaging: β, least depth, cheapest design"),)


def find_template(name: str) -> Template:
    for template in TEMPLATES:
        if letters_only(template.name) == letters_only(name):
            return template
    raise InputError(f"there is no template {quoted(name)}; there are {', '.join(t.name for t in TEMPLATES)}")
