"""A class that a release graded opens whole, and its hand-ins earn the same marks today.

Each class.tar.xz holds three invented students, every assignment graded and partly marked by hand, a replaced
hand-in, a team with an approved claim and one with a pending claim.
"""

import json
import sqlite3
import tarfile
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import pytest
from typer.testing import CliRunner

from garchlab.classroom.folder import ClassFolder
from garchlab.classroom.grading.records import read_records
from garchlab.cli import app
from support.notebooks import ROOT

ASSIGNMENTS = ["ps1", "ps2", "ps3", "ps4", "teamwork"]


@pytest.fixture(
    params=sorted(Path(__file__).parent.glob("*/class.tar.xz")), ids=lambda path: path.parent.name
)
def release(request):
    return request.param.parent


@pytest.fixture
def old(release, tmp_path):
    with tarfile.open(release / "class.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path / "class"


def run(*words):
    done = CliRunner().invoke(app, ["class", *map(str, words)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done


def exported(release):
    return (release / "marks.csv").read_text(encoding="utf-8").splitlines()


def cells(root, table, *columns):
    """By assignment, student and cell, straight from the gradebook's tables."""
    query = f"""
        SELECT assignment.name, handed.student_id, cell.name, {", ".join(f"entry.{name}" for name in columns)}
        FROM {table} AS entry JOIN base_cell AS cell ON cell.id = entry.cell_id
        JOIN submitted_notebook AS notebook ON notebook.id = entry.notebook_id
        JOIN submitted_assignment AS handed ON handed.id = notebook.assignment_id
        JOIN assignment ON assignment.id = handed.assignment_id"""
    with closing(sqlite3.connect(root / "gradebook.db")) as database:
        return {row[:3]: row[3:] for row in database.execute(query)}


def marks_and_comments(root):
    scores = cells(root, "grade", "auto_score", "manual_score", "needs_manual_grade")
    return scores, cells(root, "comment", "manual_comment")


def test_it_exports_the_same_marks_and_asks_for_no_new_grading(release, old):
    done = run("export", old)
    assert done.stdout.splitlines() == exported(release)
    assert "grade again" not in done.stderr and "not been graded" not in done.stderr


def test_its_roster_and_claims_are_read(old):
    assert "00417  Student Two    00417@example.org  team-a" in run("roster", old).stdout
    claims = run("claims", old).stdout
    assert "team-a, approved" in claims and "xom.csv (2017-01-03 to 2022-12-28)" in claims
    assert "team-b, pending" in claims


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_its_records_are_read_whole_and_their_checksums_still_hold(old, assignment):
    stored = {path.stem: json.loads(path.read_bytes()) for path in (old / "grading" / assignment).iterdir()}
    read = read_records(ClassFolder.open(old), assignment)
    assert stored and all(fields.items() <= asdict(read[who]).items() for who, fields in stored.items())
    graded = {path: path.read_bytes() for path in (old / "autograded").rglob("*.ipynb")}
    assert f"{len(stored)} unchanged" in run("grade", old, assignment).stdout
    assert {path: path.read_bytes() for path in graded} == graded


@pytest.mark.slow
@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_grading_it_again_changes_no_mark_and_no_comment(release, old, assignment):
    before = marks_and_comments(old)
    run("grade", old, assignment, "--force")
    assert marks_and_comments(old) == before
    assert run("export", old).stdout.splitlines() == exported(release)
    feedback = (old / "feedback" / "s001" / assignment / f"{assignment}.html").read_text(encoding="utf-8")
    assert feedback.count("say why σ moves.") == 3


@pytest.mark.slow
@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_its_answered_notebooks_earn_the_same_marks_from_todays_masters(old, tmp_path, assignment):
    new, roster = tmp_path / "new", tmp_path / "roster.csv"
    roster.write_text("id,team\ns001,Team A\n00417,Team A\n", encoding="utf-8")
    run("new", new, "--roster", roster, "--solutions", ROOT / "solutions")
    run("claim", new, "Team A", *sorted((old / "claims" / "team-a").glob("*.csv")), "--approve")
    run("release", new, assignment)
    for hand_in in (old / "submitted").glob(f"*/{assignment}"):
        run("collect", new, assignment, hand_in, "--student", hand_in.parent.name)
    run("grade", new, assignment)
    released = {
        key: score for key, score in cells(old, "grade", "auto_score").items() if key[0] == assignment
    }
    assert released and cells(new, "grade", "auto_score") == released
