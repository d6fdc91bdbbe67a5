"""A small simulated class: its files, and the commands that an instructor would run on them."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import nbformat

from garchlab.classroom.class_setup import find_masters
from garchlab.classroom.folder import TEAMWORK, ClassFolder, write_atomically
from garchlab.prices import load

_ROSTER = "id,name,team\n" + "".join(f"s00{n},Student {n},Team {'AAABBB'[n - 1]}\n" for n in range(1, 7))
_SIMPLE_RETURNS = {
    "q1a-answer": "def percent_log_returns(prices):\n    return 100 * prices.pct_change().dropna()"
}
_VARIANCE = {"q2a-answer": "annual_volatility = returns.var() * 252"}
_SERIES = {"series-answer": 'SERIES = {"Exxon": "xom.csv", "Yen": "jpy.csv"}'}
_EXPLANATION = (
    "A simulated explanation, for you to mark. Large moves come in clusters, so the variance "
    r"$\sigma_t^2$ changes from day to day, and the tails are fatter than a normal distribution's."
)


@dataclass(frozen=True)
class Step:
    comment: str
    arguments: list[object]
    is_refused: bool = False


def demo_steps(path: Path, solutions: Path) -> Iterator[Step]:
    """Each step's files are written when it is asked for, since they build on the steps before it."""
    names = [master.name for master in find_masters(solutions)]
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise ValueError(f"{path} is in use. Name a new folder for the demo.")
    write_atomically(path / "roster.csv", _ROSTER)
    yield Step(
        "Six students in two teams.", ["new", path, "--roster", path / "roster.csv", "--solutions", solutions]
    )
    folder = ClassFolder.open(path)
    if first := next((name for name in names if name != TEAMWORK), None):
        yield from _problem_set(folder, path, first)
    if TEAMWORK in names:
        yield from _team_work(folder, path)
    yield Step("The points so far. Where nothing could be graded, the cell is empty.", ["export", path])


def _problem_set(folder: ClassFolder, path: Path, name: str) -> Iterator[Step]:
    yield Step("The students' version.", ["release", path, name])
    notebook = f"{name}.ipynb"
    download = path / "simulated" / f"{name}-hand-ins.zip"
    files = {
        f"s001/{notebook}": _answer(folder, name, "s001"),
        f"s002/{notebook}": _answer(folder, name, "s002", _SIMPLE_RETURNS),
        f"s003/{notebook}": _answer(folder, name, "s003", _SIMPLE_RETURNS | _VARIANCE),
        f"s004/{notebook}": folder.released(name).read_text(encoding="utf-8"),
        f"s004/{name} (1).ipynb": _answer(folder, name, "s004"),
        f"s005/{notebook}": "The upload failed.",
        f"visitor/{notebook}": _answer(folder, name, "s099"),
    }
    _write_zip(download, files)
    yield Step(
        "s002 and s003 make mistakes, s004 sends two notebooks, s005 a broken one, and s006 none.",
        ["collect", path, name, download],
    )
    yield Step("Run each notebook against the hidden tests.", ["grade", path, name])


def _team_work(folder: ClassFolder, path: Path) -> Iterator[Step]:
    first, second, disguised = (path / "simulated" / name for name in ("xom.csv", "jpy.csv", "ours.csv"))
    write_atomically(first, load("xom").loc["2015":].rename("Close").to_csv())
    write_atomically(second, load("jpy").loc["2015":"2022"].rename("Close").to_csv())
    write_atomically(disguised, (1 / load("jpy").loc["2017":]).round(2).rename("Close").to_csv())
    yield Step("Team A claims two series.", ["claim", path, "Team A", first, second, "--approve"])
    yield Step(
        "Team B asks for the same pair, with one series renamed, cut, rounded and inverted.",
        ["claim", path, "Team B", disguised, first],
        is_refused=True,
    )
    yield Step("The team work is handed out in the same way.", ["release", path, TEAMWORK])
    download = path / "simulated" / f"{TEAMWORK}-hand-ins.zip"
    files = {f"s002/{file.name}": file.read_text(encoding="utf-8") for file in (first, second)}
    _write_zip(download, files | {f"s002/{TEAMWORK}.ipynb": _answer(folder, TEAMWORK, "team-a", _SERIES)})
    yield Step("One member hands in for Team A.", ["collect", path, TEAMWORK, download])
    yield Step("It is graded on the approved files.", ["grade", path, TEAMWORK])


def _answer(folder: ClassFolder, assignment: str, submitter: str, own: dict[str, str] | None = None) -> str:
    """The released notebook, filled in with the master's code, except for the `own` answers."""
    notebook = nbformat.read(folder.released(assignment), as_version=4)
    master = nbformat.read(folder.master(assignment), as_version=4)
    solved = {cell.metadata.get("nbgrader", {}).get("grade_id"): cell.source for cell in master.cells}
    for cell in notebook.cells:
        about = cell.metadata.get("nbgrader", {})
        if not about.get("solution"):
            cell.source = cell.source.replace('STUDENT_ID = "..."', f'STUDENT_ID = "{submitter}"')
        elif cell.cell_type == "markdown":
            cell.source = _EXPLANATION
        else:
            code = re.sub(r"(?m)^ *### (BEGIN|END) SOLUTION\n?", "", solved[about["grade_id"]])
            cell.source = (own or {}).get(about["grade_id"], code)
    return nbformat.writes(notebook)


def _write_zip(path: Path, files: dict[str, str]) -> None:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    write_atomically(path, content.getvalue())
