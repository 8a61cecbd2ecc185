import pytest

from tests.hosts.excel.emulator import Excel, modules_of
from xlsheets.hosts.excel.addin import build_addin


@pytest.fixture(scope="session")
def addin():
    return build_addin()


@pytest.fixture(scope="session")
def modules(addin):
    return modules_of(addin)


@pytest.fixture
def excel(modules, monkeypatch):
    return Excel(modules, monkeypatch)
