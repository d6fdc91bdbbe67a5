"""`garchlab check`."""

import json

import pytest
from typer.testing import CliRunner

from garchlab._locations import LESSONS
from garchlab.classroom.grading.selfcheck import check_notebook
from garchlab.classroom.notebooks import editions
from garchlab.classroom.notebooks.code_pitfalls import has_blank_id, pitfalls
from garchlab.classroom.notebooks.release import generate
from garchlab.cli import app
from support.classes import answered, write_files
from support.grading import MISTAKE, SECRETS, Paper, make_course

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("check"), ["s001"])


@pytest.fixture
def paper(folder):
    return Paper(folder.released("quiz")).write("student-id", 'STUDENT_ID = "s001"')


def check(tmp_path, paper, *options):
    write_files(tmp_path, {"quiz.ipynb": str(paper)})
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    result = CliRunner().invoke(
        app, ["check", str(tmp_path / "quiz.ipynb"), *options], catch_exceptions=False
    )
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before
    return result.exit_code, " ".join(result.output.split())


def test_a_finished_notebook_passes_and_no_file_changes(tmp_path, paper):
    write_files(tmp_path, {"days.txt": "250"})
    paper.write("q3-answer", "days = int(open('days.txt').read())\nopen('days.txt', 'w').write('0')")
    status, said = check(tmp_path, paper)
    assert status == 0
    assert "not whether they are right" in said
    assert "Hand in days.txt" in said


def test_an_optional_cell_may_stay_blank(tmp_path, folder):
    paper = Paper(folder.released("quiz"), {}).delete("q1-test", "q2-test", "q3-test")
    paper.cell("q2-answer").metadata.tags = ["optional"]
    assert "Code answers are blank: q1-answer, q3-answer." in check(tmp_path, paper)[1]


def test_each_accident_is_named(tmp_path, paper):
    write_files(tmp_path, {"days.txt": "252"})
    paper.write("student-id", 'STUDENT_ID = ""').write("q1-answer", "volatility = float(input())")
    paper.write("q3-answer", f"days = int(open({str(tmp_path / 'days.txt')!r}).read())")
    paper.write("q3-text", "YOUR ANSWER HERE").write("q2-answer", "double = ...").delete("q3-test")
    status, said = check(tmp_path, paper.add("end", "print(defined_in_a_deleted_cell)"))
    assert status == 1
    for words in [
        "STUDENT_ID is blank",
        "cell q1-answer calls input()",
        "cell q3-answer has an absolute path",
        "Written answers are blank: q3-text",
        "q2-test: Not answered yet",
        "deleted: q3-test",
        "stops with NameError",
    ]:
        assert words in said


def test_with_solutions_come_marks_and_diagnoses_but_no_secret(tmp_path, paper, folder):
    solutions = ["--solutions", str(folder.root / "source")]
    assert check(tmp_path, paper, *solutions)[0] == 0
    status, said = check(
        tmp_path, paper.write("q1-answer", "volatility = 9").write("q2-answer", "double = abs"), *solutions
    )
    assert status == 1
    assert f"q1-test 0/1 {MISTAKE}" in said
    assert "Machine marks: 4 of 7" in said
    assert not [secret for secret in SECRETS if secret in said]


def test_only_the_team_work_withholds_the_points_of_an_unexplained_item(tmp_path, paper, folder):
    solutions = ["--solutions", str(folder.root / "source")]
    assert "Machine marks: 7 of 7" in check(tmp_path, paper.write("q3-text", ""), *solutions)[1]
    generate(folder, "teamwork")
    answers = {f"{item}-code": f"{item} = 42" for item in ("q1a", "q1k", "q2a")}
    answers |= {"q1k-text": "Because.", "q2a-text": "Because."}
    status, said = check(tmp_path, answered(folder, "teamwork", answers), *solutions)
    assert status == 1
    assert "No explanation in q1a, so machine points do not count (5). Machine marks: 4 of 9." in said


def test_an_instructors_own_edition_is_not_mistaken_for_the_shipped_one(tmp_path, paper, folder, monkeypatch):
    shipped = Paper(folder.released("quiz"), {}).write("q1-test", "raise SystemError")
    monkeypatch.setattr(editions, "LESSONS", write_files(tmp_path, {"assignments/quiz.ipynb": str(shipped)}))
    assert check(tmp_path, paper)[0] == 0


def test_a_shipped_problem_set_is_checked_without_its_master(tmp_path):
    status, said = check(tmp_path, Paper(LESSONS / "assignments" / "ps1.ipynb", {}).delete("q1b-test"))
    assert status == 1
    assert "STUDENT_ID is blank" in said
    assert "deleted: q1b-test" in said
    assert "Code answers are blank: q1a-answer" in said
    assert "stops with" not in said


def test_bad_input_is_named(tmp_path, paper):
    write_files(
        tmp_path,
        {"quiz.ipynb": str(paper), "a.csv": "1,2", "own.ipynb": json.dumps({"cells": [{"source": "Hello"}]})},
    )
    for name, solutions, message in [
        ("gone.ipynb", None, "There is no file"),
        ("a.csv", None, "not a notebook"),
        ("own.ipynb", None, "not an assignment"),
        ("quiz.ipynb", tmp_path, "There are no solutions"),
    ]:
        with pytest.raises(ValueError, match=message):
            check_notebook(tmp_path / name, solutions)


@pytest.mark.parametrize(
    "source",
    [
        r'read(r"C:\Users\me\a.csv")',
        'read("C:/data/a.csv")',
        '%matplotlib inline\nread("/home/me/a.csv")',
        'read("~/Downloads/a.csv")',
        'read(f"/Users/{me}/a.csv")',
        'read("/prices.csv")',
        r'read(r"\\server\share\a.csv")',
        'read(Path.home() / "a.csv")',
        'read("https://example.org/a.csv")',
        "def ask():\n    return input('?')",
        "from google.colab import files\nfiles.upload()",
    ],
)
def test_what_works_only_at_home_is_found(source):
    assert len(list(pitfalls(source))) == 1


@pytest.mark.parametrize(
    "source",
    [
        '# read("/home/me/a.csv") or input()',
        'read("data/a.csv"); label = "EUR/USD"; "/".join(parts)',
        'read(folder + "/data/a.csv"); read(f"{folder}/data/a.csv")',
        r'title(r"$\sigma$"); print("\\\\ \\hline"); unit = "/day"; "%d/%m/%Y"',
        "this is not Python",
    ],
)
def test_ordinary_code_is_left_alone(source):
    assert list(pitfalls(source)) == []


@pytest.mark.parametrize(
    ("typed", "blank"), [('""', True), ('" ... "', True), ("...", True), ('"007"', False), ("0", False)]
)
def test_a_blank_id(typed, blank):
    assert has_blank_id(['STUDENT_ID = "..."', f"STUDENT_ID = {typed}"]) == blank
