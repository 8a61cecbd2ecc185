"""Runs under the Python that has UNO, and drives one headless office by JSON lines. See tests/office.py."""

import json
import sys
import time
import traceback

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("the office did not start")


class Driver:
    def __init__(self, pipe):
        self.context = connect(pipe)
        self.desktop = self._service("com.sun.star.frame.Desktop")
        self.document = None

    def open(self, path):
        if self.document is not None:
            self.document.close(True)
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        self.document = self.desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, hidden)

    def set(self, inputs):
        for name, value in inputs.items():
            cell = self._range(name).getCellByPosition(0, 0)
            if isinstance(value, str):
                cell.setString(value)
            elif value is None:
                cell.setFormula("")
            else:
                cell.setValue(value)

    def get(self, name):
        return self._range(name).getDataArray()[0][0]

    def sweep(self, cases, names):
        """Each case is entered whole before anything is calculated."""
        results = []
        for inputs in cases:
            self.document.enableAutomaticCalculation(False)
            self.set(inputs)
            self.document.enableAutomaticCalculation(True)
            results.append([self.get(name) for name in names])
        return results

    def recalculate(self):
        self.document.calculateAll()

    def values(self):
        """Every sheet's rows. An error is None."""
        sheets = {}
        for sheet in self.document.Sheets:
            used = sheet.createCursor()
            used.gotoStartOfUsedArea(False)
            used.gotoEndOfUsedArea(True)
            end = used.getRangeAddress()
            sheets[sheet.Name] = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow).getDataArray()
        return sheets

    def save(self, path):
        as_xlsx = (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
        self.document.storeToURL(uno.systemPathToFileUrl(path), as_xlsx)

    def wizard(self):
        described = self._service("com.sun.star.sheet.FunctionDescriptions")
        entries = [{item.Name: item.Value for item in described.getByIndex(i)} for i in range(described.Count)]
        return {
            entry["Name"]: [entry["Description"], [[a.Name, a.Description, a.IsOptional] for a in entry["Arguments"]]]
            for entry in entries
            if entry["Name"].startswith("RBD_")
        }

    def quit(self):
        if self.document is not None:
            self.document.close(True)
        self.desktop.terminate()

    def _service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def _range(self, name):
        sheet, _, cell = name.rpartition("!")
        if sheet:
            return self.document.Sheets.getByName(sheet).getCellRangeByName(cell)
        return self.document.NamedRanges.getByName(name).getReferredCells()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        action, arguments = json.loads(line)
        try:
            print(json.dumps({"result": getattr(driver, action)(*arguments)}), flush=True)
        except Exception:
            print(json.dumps({"error": traceback.format_exc()}), flush=True)
