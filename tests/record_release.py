"""Record what a release promises, in tests/released/<name>/. Run it with that release installed.

python tests/record_release.py NAME --solutions CLONE_OF_THE_RELEASE/solutions
"""

import argparse
import hashlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import nbformat
from traitlets.config import Config

import garchlab
from garchlab.checks.periods import PERIODS
from garchlab.checks.variants import COUNT
from garchlab.classroom.folder import ClassFolder
from garchlab.classroom.nbgrader_config import configure
from support import interface

ASSIGNMENTS = ("ps1", "ps2", "ps3", "ps4")
IDS = ["", "00417", " Mixed.Case@example.org ", "é-7", *(f"s{number:03}" for number in range(1, 21))]
ROSTER = """\
id,name,email,team
s001,Student One,s001@example.org,Team A
00417,Student Two,00417@example.org,Team A
s003,Student Three,s003@example.org,Team B
"""
SLIPS = {"q2a-answer": "annual_volatility = returns.var() * 252"}
SERIES = {"series-answer": 'SERIES = {"Exxon": "xom.csv", "Yen": "jpy.csv"}'}


def public_names():
    """Every `__all__`, the modules that masters import, and what nbgrader's settings name."""
    modules = [f"garchlab.checks.{name}" for name in ("fits", "marking", "teams", "variants")]
    for module in map(pkgutil.resolve_name, modules):
        for name, thing in vars(module).items():
            is_own = name.isupper() or getattr(thing, "__module__", "") == module.__name__
            if is_own and name[0] != "_":
                yield f"{module.__name__}:{name}"
    for name in [
        "garchlab",
        *(found.name for found in pkgutil.walk_packages(garchlab.__path__, "garchlab.")),
    ]:
        if "._" not in name:
            yield from (f"{name}:{each}" for each in getattr(pkgutil.resolve_name(name), "__all__", []))
    yield "garchlab.classroom.nbgrader_config:configure"
    yield "garchlab.rolling.warm:"
    yield "garchlab.widgets:explore"
    configure(config := Config())
    yield from (":".join(name.rsplit(".", 1)) for name in re.findall(r"'(garchlab\.[\w.]+)'", repr(config)))


def results():
    """The attributes of what the public functions return."""
    fit = garchlab.Model().fit(garchlab.log_returns(garchlab.load("sp500"))[-300:])
    return {
        name: sorted(word for word in dir(result) if word[0] != "_" and word not in inherited)
        for name, result, inherited in [
            ("fit", fit, dir(inspect.getmro(type(fit))[1])),
            ("equation", garchlab.equation(fit), []),
        ]
    }


def promises():
    return {
        "names": {
            name: interface.describe(pkgutil.resolve_name(name)) for name in sorted(set(public_names()))
        },
        "results": results(),
        "commands": interface.commands(),
        "exercises": interface.exercises(),
        "periods": {"count": COUNT, "checksum": hashlib.sha256(repr(PERIODS).encode()).hexdigest()},
        "prices": {name: interface.checksum(garchlab.load(name)) for name in garchlab.datasets().index},
        "draws": {name: {who: interface.draw(name, who) for who in IDS} for name in ASSIGNMENTS},
    }


def run(*words):
    command = [sys.executable, "-m", "garchlab", "class", *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def hand_in(folder, inbox, assignment, who, own=None):
    """The master's code, but for the `own` answers, and a sentence in each written answer."""
    notebook = nbformat.read(folder.released(assignment), as_version=4)
    master = nbformat.read(folder.master(assignment), as_version=4)
    solved = {cell.metadata.get("nbgrader", {}).get("grade_id"): cell.source for cell in master.cells}
    for cell in notebook.cells:
        about = cell.metadata.get("nbgrader", {})
        if not about.get("solution"):
            cell.source = cell.source.replace('STUDENT_ID = "..."', f'STUDENT_ID = "{who}"')
        elif cell.cell_type == "markdown":
            cell.source = r"The variance $\sigma_t^2$ changes from day to day."
        else:
            code = re.sub(r"(?m)^ *### (BEGIN|END) SOLUTION\n?", "", solved[about["grade_id"]])
            cell.source = (own or {}).get(about["grade_id"], code)
    path = inbox / assignment / who / f"{assignment}.ipynb"
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    run("collect", folder.root, assignment, path.parent, "--student", who)


def mark_by_hand(folder, assignment, who):
    """Half the points and a comment for the first three written answers, as Formgrader would store them."""
    with folder.gradebook() as gradebook:
        grades = gradebook.find_submission_notebook(assignment, assignment, who).grades
        for grade in sorted((g for g in grades if g.needs_manual_grade), key=lambda g: g.name)[:3]:
            grade.manual_score, grade.needs_manual_grade = grade.max_score / 2, False
            comment = gradebook.find_comment(grade.name, assignment, assignment, who)
            comment.manual_comment = f"Half of {grade.name}: say why σ moves."
        gradebook.db.commit()


def graded_class(root, solutions):
    """Every assignment graded and partly marked, a replaced hand-in, an approved claim and a pending one."""
    (root / "roster.csv").write_text(ROSTER, encoding="utf-8")
    run("new", root / "class", "--roster", root / "roster.csv", "--solutions", solutions)
    folder, files = ClassFolder.open(root / "class"), root / "teamwork" / "team-a"
    files.mkdir(parents=True)
    for name in ("xom", "jpy"):
        garchlab.load(name).loc["2017":"2022"].rename("Close").to_csv(files / f"{name}.csv")
    run("claim", folder.root, "Team A", files / "xom.csv", files / "jpy.csv", "--approve")
    run("claim", folder.root, "Team B", "aud", "cad")
    work = [(name, "s001", None) for name in ASSIGNMENTS]
    work += [("ps1", "00417", None), ("ps1", "00417", SLIPS), ("teamwork", "team-a", SERIES)]
    for assignment, who, own in work:
        run("release", folder.root, assignment)
        hand_in(folder, root, assignment, who, own)
    for assignment, who in dict.fromkeys(each[:2] for each in work):
        run("grade", folder.root, assignment)
        mark_by_hand(folder, assignment, who)
        run("grade", folder.root, assignment)
    return folder.root


def _an_entry_a_line(sections):
    def lines(entries):
        return ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())

    return (
        "{\n" + ",\n".join(f' "{name}": {{\n{lines(each)}\n }}' for name, each in sections.items()) + "\n}\n"
    )


def _without_owner(entry):
    return entry.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name")
    parser.add_argument("--solutions", type=Path, required=True)
    given = parser.parse_args()
    target = Path(__file__).parent / "released" / given.name
    target.mkdir()
    (target / "promises.json").write_text(_an_entry_a_line(promises()), encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        made = graded_class(Path(scratch), given.solutions)
        (target / "marks.csv").write_text(run("export", made), encoding="utf-8")
        with tarfile.open(target / "class.tar.xz", "w:xz", preset=9) as archive:
            archive.add(made, "class", filter=_without_owner)
