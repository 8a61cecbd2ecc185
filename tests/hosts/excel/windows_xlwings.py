"""xlwings' real Windows code with pywin32 and Excel mocked. It rewires imports, so it runs as a subprocess.

Reads [[function, arguments]] and prints what xlwings made of them.
"""

import ctypes
import json
import sys
from unittest.mock import MagicMock

import numpy  # noqa: F401 - these must meet the real ctypes
import scipy.optimize  # noqa: F401
import xlwings


class ComError(Exception):
    pass


def load_windows_code():
    for name in "pythoncom win32api win32con win32gui win32process win32timezone win32com".split():
        sys.modules[name] = MagicMock(__file__=name)
    sys.modules["pywintypes"] = MagicMock(com_error=ComError, TimeType=type("TimeType", (), {}))
    com_classes = {name: type(name, (), {}) for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass")}
    sys.modules["win32com.client"] = MagicMock(**com_classes)
    for name in ("xlwings._win32patch", "xlwings.com_server"):
        sys.modules[name] = MagicMock()
    ctypes.PyDLL = ctypes.windll = ctypes.oledll = MagicMock()

    from xlwings import _xlwindows
    from xlwings import udfs as real

    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = real.xlfunc, real.xlarg, real.xlret
    real.Book = MagicMock()
    return real


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list) else value


if __name__ == "__main__":
    calls, replies, sys.stdout = json.load(sys.stdin), sys.stdout, sys.stderr
    real = load_windows_code()
    json.dump([real.call_udf("udfs", name, as_com(arguments)) for name, arguments in calls], replies)
