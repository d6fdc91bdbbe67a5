"""The project's own tests, on Python 3.11 with every dependency at the bottom of its range.

The README's command runs the same tests on the newest versions. Those of the problem sets and of the released class
hold each answer to a fixed mark, so an answer earns the same at both ends of the range.
"""

import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from support import installs
from support.notebooks import ROOT

SELECTIONS = {
    "examples": ["helpers"],
    "quick": ["tests", "-m", "not slow and not studies"],
    "marks": ["tests/solutions/test_problem_sets.py"],
    "regrading": ["tests/released/test_class_folder.py", "-k", "again and (ps3 or teamwork)"],
    "report": ["tests/classroom/report"],
    "jupyterlab": ["tests/cli/test_start.py", "tests/lessons/test_in_browser.py", "-k", "sees or first-var"],
}


@pytest.fixture(scope="module")
def floors():
    lines = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    here = [r for r in map(Requirement, lines) if not r.marker or r.marker.evaluate()]
    return {r.name: bound.version for r in here for bound in r.specifier if bound.operator == ">="}


@pytest.fixture(scope="module")
def oldest(tmp_path_factory, floors):
    folder = tmp_path_factory.mktemp("floors")
    environment = installs.conda(folder / "environment", "python=3.11")
    pins = [f"{name}=={floor}" for name, floor in floors.items()]
    environment.install("--editable", ROOT, "--group", f"{ROOT / 'pyproject.toml'}:dev", *pins)
    return environment


def test_each_dependency_is_at_its_floor(oldest, floors):
    installed = oldest.versions()
    assert {name: Version(installed[name]) for name in floors} == {n: Version(v) for n, v in floors.items()}


@pytest.mark.parametrize("selection", SELECTIONS)
def test_the_projects_tests_pass(oldest, selection, tmp_path):
    options = [
        "-q",
        "--tb=short",
        "--disable-warnings",
        "-p",
        "no:cacheprovider",
        "--basetemp",
        tmp_path / "t",
    ]
    # numba keeps one index for all its versions, so the checkout's own compiled code would be thrown out.
    variables = {**oldest.variables, "NUMBA_CACHE_DIR": str(oldest.prefix / "numba")}
    words = [oldest.python, "-m", "pytest", *options, *SELECTIONS[selection]]
    assert " passed" in installs.run(*words, cwd=ROOT, environment=variables)
