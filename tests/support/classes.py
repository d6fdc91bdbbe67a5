"""A class with tiny masters, which grade in a second because they import nothing."""

import json
import zipfile

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from garchlab.classroom.class_setup import new_class

ROSTER = """\
id,name,email,team
s001,Student One,s001@example.org,Team A
s002,Student Two,s002@example.org,Team A
s003,Student Three,s003@example.org,Team B
007,Student Four,007@example.org,
"""
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


def _cell(make, source, grade_id, *, solution=False, points=None):
    nbgrader = {
        "grade": points is not None,
        "grade_id": grade_id,
        "locked": not solution,
        "schema_version": 3,
        "solution": solution,
        "task": False,
    }
    if points is not None:
        nbgrader["points"] = points
    return make(source, id=grade_id, metadata={"nbgrader": nbgrader})


def item(name, machine, written):
    """A code answer that should be 42, its hidden test, and an explanation."""
    return [
        _cell(
            new_code_cell,
            f"### BEGIN SOLUTION\n{name} = 6 * 7\n### END SOLUTION",
            f"{name}-code",
            solution=True,
        ),
        _cell(
            new_code_cell,
            f"### BEGIN HIDDEN TESTS\nassert {name} == 40 + 2\n### END HIDDEN TESTS",
            f"{name}-test",
            points=machine,
        ),
        _cell(
            new_markdown_cell,
            "=== BEGIN MARK SCHEME ===\nSecret rubric.\n=== END MARK SCHEME ===\nSecret model answer.",
            f"{name}-text",
            solution=True,
            points=written,
        ),
    ]


def tiny_master(solutions, name="ps1", items=None):
    """`items` gives each item's machine and written points."""
    cells = [new_markdown_cell(r"Explain why $\sigma_t^2 = \omega + \beta$.", id="question")]
    for label, points in (items or {"q1": (2, 1)}).items():
        cells += item(label, *points)
    path = solutions / name / f"{name}.ipynb"
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), path)
    return path


def make_class(root, roster=ROSTER, **options):
    """ps1 is worth 2 + 1 points. The team work is worth 13 + 7, and 2 extra."""
    tiny_master(root / "masters")
    tiny_master(root / "masters", "teamwork", {"q1a": (5, 8), "q1k": (1, 1), "q2a": (3, 4)})
    (root / "roster.csv").write_text(roster, encoding="utf-8")
    return new_class(root / "class", root / "roster.csv", root / "masters", **options)


def answered(folder, assignment, answers):
    """The released notebook as text, with the cells named in `answers` filled in."""
    notebook = nbformat.read(folder.released(assignment), as_version=4)
    for cell in notebook.cells:
        cell.source = answers.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
    return json.dumps(notebook)


def write_files(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return root


def write_zip(target, files):
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return target
