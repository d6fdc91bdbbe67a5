"""Install the kit as a user would, away from this checkout, for the tests in .ci/routes."""

import csv
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pytest
from uv import find_uv_bin

from support.masters import grade_id, is_answer, read_master
from support.notebooks import ROOT

UV = find_uv_bin()
_PROJECT = ("pyproject.toml", "environment.yml", "README.md", "LICENSE", "LICENSE-TEXT.md")
_NOT_INHERITED = ("VIRTUAL_ENV", "PYTHONPATH", "PYTEST_", "JUPYTER", "NUMBA_CACHE_DIR", "MPLBACKEND")


def inherited():
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)}
    # Resolving for another Python does not need that Python.
    return {**kept, "UV_PYTHON_DOWNLOADS": "never"}


def run(*words, cwd=None, environment=None):
    """What the command printed. If it fails, the test does, and shows why."""
    done = subprocess.run(
        list(map(str, words)),
        cwd=cwd,
        env=environment or inherited(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=1500,
    )
    assert done.returncode == 0, f"{words}\n{done.stdout[-12000:]}\n{done.stderr[-6000:]}"
    return done.stdout


@dataclass(frozen=True)
class Environment:
    prefix: Path

    @property
    def python(self):
        return self.prefix / "bin" / "python"

    @property
    def variables(self):
        return {**inherited(), "PATH": f"{self.prefix / 'bin'}{os.pathsep}{os.environ['PATH']}"}

    def run(self, program, *words, cwd=None):
        return run(self.prefix / "bin" / program, *words, cwd=cwd or self.prefix, environment=self.variables)

    def install(self, *words):
        # From the prefix, where uv finds none of the project's own settings.
        run(UV, "pip", "install", "--quiet", "--python", self.python, *words, cwd=self.prefix)

    def versions(self):
        listed = run(UV, "pip", "list", "--format", "freeze", "--python", self.python)
        return dict(line.split("==") for line in listed.lower().replace("_", "-").split())


def conda(prefix, *words):
    """An environment from conda-forge, which also supplies each Python that a route needs."""
    if shutil.which("micromamba") is None:
        pytest.fail("The tests in .ci/routes need micromamba on the PATH.")
    run("micromamba", "create", "--yes", "--prefix", prefix, "--channel", "conda-forge", *words)
    return Environment(prefix)


def copy_of_project(folder):
    """What a student needs of the working tree, with no compiled code and no lock file."""
    for name in ("helpers", "lessons", "datasets"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in _PROJECT:
        shutil.copy(ROOT / name, folder)
    return folder


def build_wheel(folder):
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    return wheel


def line_of_manual(page, start):
    (line,) = re.findall(rf"^{re.escape(start)}.*", (ROOT / "docs" / page).read_text("utf-8"), re.MULTILINE)
    return line


def freeze(project):
    """The constraints file, made as the manual says."""
    _, *words = line_of_manual("installing.md", "uv export").split()
    run(UV, *words, cwd=project)
    return project / "constraints.txt"


def answered(path, student):
    """A student's copy of an assignment, filled in with its master's code."""
    notebook = nbformat.read(path, as_version=4)
    solved = {grade_id(cell): cell.source for cell in read_master(path.stem).cells}
    for cell in notebook.cells:
        if not is_answer(cell):
            cell.source = cell.source.replace('STUDENT_ID = "..."', f'STUDENT_ID = "{student}"')
        elif cell.cell_type == "code":
            cell.source = re.sub(r"(?m)^ *### (BEGIN|END) SOLUTION\n?", "", solved[grade_id(cell)])
        else:
            cell.source = r"Large moves come in clusters, so $\sigma_t^2$ changes from day to day."
    return notebook


def marks(exported, assignment):
    return {row["id"]: row[assignment] for row in csv.DictReader(exported.splitlines())}


def grade(environment, folder, hand_in, student):
    """The mark that a new class in `folder` gives to one notebook."""
    roster, name = folder.with_suffix(".csv"), hand_in.stem
    roster.write_text(f"id\n{student}\n", encoding="utf-8")
    environment.run("garchlab", "class", "new", folder, "--roster", roster, "--solutions", ROOT / "solutions")
    environment.run("garchlab", "class", "release", folder, name)
    environment.run("garchlab", "class", "collect", folder, name, hand_in, "--student", student)
    environment.run("garchlab", "class", "grade", folder, name)
    return float(marks(environment.run("garchlab", "class", "export", folder), name)[student])
