"""Positions along a hole, and tables of results, in a DIGGS file."""

from typing import NamedTuple

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.site.exchange.markup import Element, attribute, name_of, text_at


class Result(NamedTuple):
    """One column of a test's results."""

    name: str
    meaning: str
    unit: str
    values: list[float | None]


def is_diggs(root: Element) -> bool:
    return name_of(root) == "Diggs"


class Diggs:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._units = {
            attribute(system, "id"): text_at(system, ".//units") or attribute(system.find("{*}lrm"), "href")
            for system in root.iter("{*}LinearSpatialReferenceSystem")
        }
        features = (feature for holder in root.iterchildren("{*}samplingFeature") for feature in holder)
        self._names = {attribute(feature, "id"): text_at(feature, "name") for feature in features}

    def tests(self, procedure: str) -> list[Element]:
        return [test for test in self.root.iter("{*}Test") if test.find(f"{{*}}procedure/{{*}}{procedure}") is not None]

    def feature_of(self, element: Element) -> str:
        """The name of the hole or sounding that a test or a log belongs to."""
        reference = attribute(element.find("{*}samplingFeatureRef"), "href")
        return self._names.get(reference) or reference or text_at(element, "name")

    def positions(self, element: Element) -> tuple[list[float | None], str]:
        """The distances along the hole that are given first under `element`, and their unit."""
        found = next(element.iter("{*}posList", "{*}pos"), None)
        if found is None:
            return [], ""
        system = attribute(found, "srsName") or attribute(found.getparent(), "srsName")
        units = {self._units[system]} if system in self._units else set(self._units.values())
        if len(units) != 1:
            raise InputError("it does not say in which unit its depths are")
        return list(map(parse_number, (found.text or "").split())), units.pop().removeprefix("md_")


def results(test: Element) -> list[Result]:
    data = test.find("{*}outcome//{*}dataValues")
    if data is None:
        return []
    between_rows = (data.get("ts") or " ").strip() or None
    lines = (data.text or "").strip().split(between_rows)
    rows = [line.split(data.get("cs") or ",") for line in lines if line.strip()]
    columns = []
    for place, described in enumerate(test.iterfind("{*}outcome//{*}Property"), 1):
        index = int(parse_number(described.get("index") or "") or place) - 1
        void = parse_number(text_at(described, "nullValue"))
        cells = (row[index] if 0 <= index < len(row) else "" for row in rows)
        numbers = (parse_number(cell.replace(data.get("decimal") or ".", ".")) for cell in cells)
        name, meaning, unit = (text_at(described, key) for key in ("propertyName", "propertyClass", "uom"))
        columns.append(Result(name, meaning, unit, [None if number == void else number for number in numbers]))
    return columns
