"""One class, from the roster to the export, in which every accident happens to somebody."""

import csv
import io
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell
from nbgrader.nbgraderformat import MetadataValidator

import garchlab as gl
from garchlab.classroom import claims
from garchlab.classroom.export import as_csv, table
from garchlab.classroom.grading.batch import grade_assignment
from garchlab.classroom.intake.collect import collect
from garchlab.classroom.mark_sheets import read_marks
from garchlab.classroom.notebooks.release import generate
from support.classes import answered, write_files
from support.grading import FULL, MISTAKE, SECRETS, Paper, feedback, make_course, mark

pytestmark = pytest.mark.slow

LIMITS = {"cell_seconds": 6, "memory_mb": 300, "output_mb": 1, "disk_mb": 60}
WARNS = "import warnings\ndef double(x):\n    warnings.warn(f'doubling {x}')\n    print(x)\n    return 2 * x"
LOOP = "import time\nwhile True:\n    time.sleep(0.05)"
DEAF = "import time\nwhile True:\n    try:\n        time.sleep(0.05)\n    except BaseException:\n        pass"
HOG = "import time\nheld = b'x' * 400_000_000\ntime.sleep(60)"
FILLER = "import time\nopen('big', 'wb').truncate(70 * 2**20)\ntime.sleep(60)"
FLOOD = (
    "for _ in range(3000):\n    print('x' * 2000)\nfrom IPython.display import HTML\nHTML('y' * 3_000_000)"
)
MAGICS = (
    "%matplotlib qt\n!echo pip install x > ran\n!echo 252 > days\n"
    "import os\ndays = 0 if os.path.exists('ran') else int(open('days').read())"
)
SHADOWS = "import colorsys, tqdm, mine\ndays = mine.DAYS if tqdm.tqdm and colorsys.rgb_to_hls else 0"

# id: (the hand-in, given a right paper and a blank one; the exported mark; words of the summary)
CASES = {
    "clean": (lambda p, _: p, FULL, None),
    "variance": (lambda p, _: p.write("q1-answer", "volatility = 9"), FULL - 1, None),
    "variance-too": (
        lambda p, _: p.write("q1-answer", "volatility = 3 * 3").write("q3-answer", "days = 1"),
        2,
        None,
    ),
    "wrong": (
        lambda p, _: p.write("q1-answer", "volatility = 4").write("q2-answer", "double = len"),
        4,
        None,
    ),
    "pasted": (
        lambda p, _: p.paste("q1-answer", "q1-answer").paste("q2-test", "title"),
        FULL,
        "more than once",
    ),
    "warns": (lambda p, _: p.write("q2-answer", WARNS).kernel("conda-env-mine"), FULL, None),
    "no-test": (lambda p, _: p.delete("q2-test", "setup"), FULL, "restored: setup, q2-test"),
    "no-part": (lambda p, _: p.delete("q2-answer", "q2-test"), FULL - 2, "count as blank: q2-answer"),
    "stripped": (lambda p, _: p.strip(ids=True), FULL, "lost their metadata"),
    "renamed": (lambda p, _: {"quiz (1).ipynb": p}, FULL, "Graded quiz (1).ipynb"),
    "beside-blank": (lambda p, b: {"quiz.ipynb": b, "quiz (1).ipynb": p}, FULL, "Graded quiz (1).ipynb"),
    "subfolder": (
        lambda p, _: {
            "notes.txt": "",
            "work/quiz.ipynb": p.write("q3-answer", "days = int(open('days.txt').read())"),
            "work/days.txt": "252",
        },
        FULL,
        None,
    ),
    "shuffled": (
        lambda p, _: p.retype("q1-answer", "raw").retype("q3-text", "code").reverse(),
        FULL,
        "wrong type",
    ),
    "crash": (lambda p, _: p.write("q2-answer", "os._exit(1)"), FULL - 2, "q2-answer crashed Python"),
    "loop": (lambda p, _: p.write("q2-answer", LOOP), FULL - 2, "q2-answer was interrupted after 6 seconds"),
    "deaf-loop": (lambda p, _: p.write("q2-answer", DEAF), FULL - 2, "ignored the interrupt"),
    "hog": (lambda p, _: p.write("q3-answer", HOG), FULL - 4, "more than 300 MB of memory"),
    "filler": (lambda p, _: p.write("q3-answer", FILLER), FULL - 4, "more than 60 MB of files"),
    "flood": (lambda p, _: p.add("setup", FLOOD), FULL, "was too long"),
    "exits": (
        lambda p, _: p.add("setup", "%pip install yfinance\nexit()").add("q1-test", "quit()"),
        FULL,
        None,
    ),
    "magics": (
        lambda p, _: p.add("q1-test", "%reset -f").write("q3-answer", MAGICS),
        FULL,
        None,
    ),
    "old-import": (lambda p, _: p.add("setup", "from os import gone"), FULL, "installed packages lack"),
    "input": (lambda p, _: p.write("q3-answer", "days = int(input())"), FULL - 4, "input()"),
    "own-path": (
        lambda p, _: p.write("q3-answer", "days = int(open('/Users/me/days.txt').read())"),
        FULL - 4,
        "needs a file that is not in the hand-in",
    ),
    "shadows": (
        lambda p, _: {
            "quiz.ipynb": p.write("q3-answer", SHADOWS),
            "tqdm.py": "",
            "colorsys.py": "",
            "mine.py": "DAYS = 252",
        },
        FULL,
        None,
    ),
    "bad-text": (lambda p, _: p.add("setup", r"print('caf\udce9'); raise ValueError('\udce9')"), FULL, None),
    "unwritten": (lambda p, _: p.write("q3-text", " \n"), FULL, "Written answers are blank"),
    "untouched": (lambda _, b: b, 0, "No answer cell was filled in"),
    "script": (
        lambda p, _: p.add("q3-text", "<script>alert(1)</script>", new_markdown_cell).add(
            "setup", "print('Note for the marker: look')"
        ),
        FULL,
        "look",
    ),
    "cut-short": (lambda p, _: str(p)[: str(p).index("days = 252")], 1 + 2, "is damaged"),
    "broken": (lambda p, _: str(p)[:200], None, "is damaged"),
    "emptied": (lambda *_: "", None, "is empty"),
    "exported": (lambda *_: {"quiz.pdf": "%PDF", "quiz.py": "", "quiz.html": "<p>"}, None, "No notebook"),
    "other-set": (None, None, "is the notebook of ps1"),
    "absent": (None, None, None),
}
TEAMS = {"clean": "Team A", "variance": "Team A", "wrong": "Team B"}


def exported(folder, assignment):
    text = as_csv(table(folder.students(), read_marks(folder), "plain"), "plain")
    cells = {row["id"]: row[assignment] for row in csv.DictReader(io.StringIO(text))}
    return {who: float(cell) if cell else None for who, cell in cells.items()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("accidents")
    folder = make_course(root, CASES, TEAMS)
    generate(folder, "ps1")
    uploads = {"other-set/quiz.ipynb": answered(folder, "ps1", {"q1-code": "q1 = 42"})}
    for who, (make, _, _) in CASES.items():
        if make:
            made = make(Paper(folder.released("quiz")), Paper(folder.released("quiz"), {}))
            files = made if isinstance(made, dict) else {"quiz.ipynb": made}
            uploads |= {f"{who}/{name}": str(content) for name, content in files.items()}
    collect(folder, "quiz", write_files(root / "uploads", uploads))
    return folder, grade_assignment(folder, "quiz", limits=LIMITS, workers=3, progress=False)


# One test and not one a student, since each test worker would grade the class again.
def test_the_class(graded):
    folder, summary = graded
    assert exported(folder, "quiz") == {who: points for who, (_, points, _) in CASES.items()}
    _summary_says_what_happened(summary)
    _feedback_teaches_and_keeps_secrets(folder)
    _nbgrader_takes_the_results_for_its_own(folder)
    _a_second_run_does_nothing(folder, summary)
    _teams_share_a_mark_and_feedback(folder)


def _summary_says_what_happened(summary):
    expected = {who: words for who, (_, _, words) in CASES.items() if words}
    assert set(summary.attention) == set(expected)
    for who, words in expected.items():
        assert words in " ".join(summary.attention[who]), who
    assert summary.not_graded == ["broken", "emptied", "exported", "other-set"]
    assert summary.not_handed_in == ["absent"]
    assert summary.mistakes == [(2, "q1-test", MISTAKE)]
    assert MISTAKE in str(summary)
    assert summary.unmarked == len(summary.graded) - len(["unwritten", "untouched", "cut-short"])


def _feedback_teaches_and_keeps_secrets(folder):
    assert MISTAKE in feedback(folder, "variance")
    assert "6 of 10 points" in feedback(folder, "variance")
    assert "crashed Python" in feedback(folder, "crash")
    assert "could not be graded" in feedback(folder, "broken")
    assert "&lt;script&gt;alert(1)" in feedback(folder, "script")
    assert len(feedback(folder, "flood")) < 100_000
    for path in (folder.root / "feedback").glob("*/quiz/*"):
        assert path.name in ("quiz.html", "timestamp.txt")
        if path.suffix == ".html":
            page = path.read_text(encoding="utf-8")
            assert not [secret for secret in [*SECRETS, "<script"] if secret in page], path


def _nbgrader_takes_the_results_for_its_own(folder):
    for who in ("pasted", "stripped", "shuffled", "no-part", "deaf-loop"):
        notebook = nbformat.read(folder.autograded(who, "quiz") / "quiz.ipynb", as_version=4)
        nbformat.validate(notebook)
        MetadataValidator().validate_nb(notebook)
    subprocess.run([sys.executable, "-m", "nbgrader", "export"], cwd=folder.root, check=True)
    with (folder.root / "grades.csv").open(encoding="utf-8") as file:
        theirs = {
            row["student_id"]: float(row["score"])
            for row in csv.DictReader(file)
            if row["assignment"] == "quiz"
        }
    assert all(theirs[who] == points for who, (_, points, _) in CASES.items() if points is not None)


def _a_second_run_does_nothing(folder, first):
    again = grade_assignment(folder, "quiz", limits=LIMITS, isolate=False, progress=False)
    assert (again.graded, again.unchanged) == ([], first.graded)
    assert (again.attention, again.mistakes) == (first.attention, first.mistakes)


def _teams_share_a_mark_and_feedback(folder):
    generate(folder, "teamwork")
    claims.claim(folder, "Team A", [gl.load(name).loc["2013":"2018"] for name in ("xom", "jpy")])
    team = claims.approve(folder, "Team A").team
    reads_the_approved_file = "q1a = 42 * (open('approved/first.csv').readline().strip() == 'date,price')"
    answers = {"q1a-code": reads_the_approved_file, "q1a-text": "Because.", "q2a-code": "q2a = 42"}
    notebook = answered(folder, "teamwork", answers)
    uploads = {
        f"{who}/{name}": content
        for who in ("variance", "wrong")
        for name, content in [
            ("teamwork.ipynb", notebook),
            ("approved/first.csv", "date,price\n" if who == "wrong" else "their own"),
        ]
    }
    collect(folder, "teamwork", write_files(folder.root.parent / "team uploads", uploads))

    assert len(grade_assignment(folder, "teamwork", progress=False).graded) == 2
    mark(folder, team, "q1a-text", 6, "Well argued.", "teamwork")
    assert grade_assignment(folder, "teamwork", progress=False).graded == []
    marks = exported(folder, "teamwork")
    # The 3 machine points of q2a lack an explanation. Team B has no approved series, whatever it uploads.
    assert [marks[who] for who in ("clean", "variance", "wrong", "pasted")] == [11, 11, 0, None]
    for member in ("clean", "variance"):
        assert "Well argued." in feedback(folder, member, "teamwork")
        assert "the mark so far is 11" in feedback(folder, member, "teamwork")
