"""The package stays light to import, and its front small enough to read. import-linter checks who imports whom."""

import subprocess
import sys
from collections import Counter

from support.notebooks import ROOT

PACKAGE = ROOT / "helpers" / "garchlab"
TOUCH_EVERY_NAME = """
import sys, garchlab as gl
for name in gl.__all__:
    thing = getattr(gl, name)
    for inner in getattr(thing, "__all__", []):
        getattr(thing, inner)
print(*sys.modules)
"""


def modules_after(code):
    return set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.split()
    )


def test_no_public_name_loads_nbgrader_arch_or_compiled_code_before_it_is_called():
    loaded = modules_after(TOUCH_EVERY_NAME)
    assert {"garchlab.models", "garchlab.rolling", "garchlab.widgets", "garchlab.checks"} <= loaded
    assert not {"nbgrader", "arch", "statsmodels", "numba"} & loaded


def test_the_command_loads_no_numerical_library_before_it_has_a_job():
    loaded = modules_after("import sys, garchlab.cli; print(*sys.modules)")
    assert "typer" in loaded and not {"numpy", "pandas", "nbgrader"} & loaded


def test_the_front_has_at_most_14_files_and_3200_lines():
    front = [*PACKAGE.glob("[a-z]*.py"), *PACKAGE.glob("__*__.py*"), *PACKAGE.glob("rolling/*.py")]
    assert PACKAGE / "risk.py" in front and len(front) <= 14
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in front) <= 3200


def test_no_two_modules_share_a_name():
    names = Counter(path.name for path in PACKAGE.rglob("[a-z]*.py"))
    assert [name for name, count in names.items() if count > 1] == []
