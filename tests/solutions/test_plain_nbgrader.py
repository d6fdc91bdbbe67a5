"""ps1 through nbgrader's own commands, with none of the classroom's settings."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbgrader.api import Gradebook

from support.masters import ROOT, grade_id, is_answer, read_master

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange does not run on Windows"),
]

SIMPLE_RETURNS = "def percent_log_returns(prices):\n    return 100 * prices.pct_change()"


def test_release_submit_autograde_and_feedback(tmp_path):
    course, exchange = tmp_path / "course", tmp_path / "exchange"
    shutil.copytree(ROOT / "solutions" / "ps1", course / "solutions" / "ps1")
    exchange.mkdir()
    settings = tmp_path / "jupyter"
    settings.mkdir()
    (settings / "nbgrader_config.py").write_text(
        "c = get_config()\nc.CourseDirectory.course_id = 'risk'\nc.CourseDirectory.source_directory = 'solutions'\n"
        f"c.Exchange.root = {str(exchange)!r}\nc.Exchange.cache = {str(tmp_path / 'cache')!r}\n"
        "c.Execute.timeout = c.Execute.startup_timeout = c.Execute.iopub_timeout = 600\n",
        encoding="utf-8",
    )

    def nbgrader(folder, *arguments):
        environment = {**os.environ, "JUPYTER_CONFIG_DIR": str(settings)}
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr

    nbgrader(course, "generate_assignment", "ps1")
    nbgrader(course, "release_assignment", "ps1")
    nbgrader(tmp_path, "fetch_assignment", "ps1")
    fetched = tmp_path / "ps1" / "ps1.ipynb"
    released = fetched.read_text(encoding="utf-8")

    cells = read_master("ps1").cells
    worked = {grade_id(cell): cell.source for cell in cells if is_answer(cell) and cell.cell_type == "code"}
    hand_ins = {
        "worked": {**worked, "student-id": 'STUDENT_ID = "worked"'},
        "blank": {},
        "simple": {**worked, "student-id": 'STUDENT_ID = "worked"', "q1a-answer": SIMPLE_RETURNS},
    }
    for student, answers in hand_ins.items():
        notebook = nbformat.reads(released, as_version=4)
        for cell in notebook.cells:
            cell.source = answers.get(grade_id(cell), cell.source)
        # One hand-in goes through the exchange. The others are put where it would put them.
        folder = fetched.parent if student == "worked" else course / "submitted" / student / "ps1"
        folder.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / "ps1.ipynb")

    nbgrader(tmp_path, "submit", "ps1", "--student=worked")
    nbgrader(course, "collect", "ps1")
    nbgrader(course, "autograde", "ps1")
    nbgrader(course, "generate_feedback", "ps1")

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        scores = {student: gradebook.find_submission("ps1", student).score for student in hand_ins}
    assert scores == {"worked": 20, "blank": 0, "simple": 17}
    pages = {
        student: (course / "feedback" / student / "ps1" / "ps1.html").read_text(encoding="utf-8")
        for student in hand_ins
    }
    assert "Note for the marker" not in pages["worked"]
    assert "Graded on the data of simple" in pages["simple"]
    assert not any("Model answer" in page or "MARK SCHEME" in page for page in pages.values())
    graded = nbformat.read(course / "autograded" / "simple" / "ps1" / "ps1.ipynb", as_version=4)
    errors = [output for cell in graded.cells for output in cell.get("outputs", []) if "traceback" in output]
    assert [error.traceback for error in errors] == [
        ["These are simple returns. A log return is the change in the log of the price."]
    ]
