"""The instructor's commands, from roster to marks, with real kernels, Formgrader and nbgrader."""

import csv
import io
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
from contextlib import chdir, closing
from pathlib import Path

import pytest
from nbgrader.api import get_alembic_version
from nbgrader.utils import get_username
from typer.main import get_command
from typer.testing import CliRunner

import garchlab as gl
from garchlab.cli import app
from support import jupyterlab
from support.classes import ROSTER, answered, make_class, tiny_master, write_files, write_zip

pytestmark = pytest.mark.slow

MARKUP = "<img src=x onerror=window.ran=1>"
TEAM_ANSWERS = {f"{item}-code": f"{item} = 42" for item in ("q1a", "q1k", "q2a")}
TEAM_ANSWERS |= {
    "q1a-text": rf"Because $\sigma_t^2$ moves. {MARKUP}<script>window.ran = 1</script>",
    "q1k-text": "A reason.",
}
TEAM_ANSWERS["q2a-code"] += f"\nfrom IPython.display import HTML\nHTML({MARKUP!r})"


def run(*arguments):
    result = CliRunner().invoke(app, ["class", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def column(folder, assignment):
    rows = csv.DictReader(io.StringIO(run("export", folder).stdout))
    return {row["id"]: row[assignment] for row in rows}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """Team A explains items 1 (a) and 1 (k), and leaves 2 (a) unexplained."""
    root = tmp_path_factory.mktemp("commands")
    folder = make_class(root, ROSTER.replace("Team A", f"A {MARKUP}").replace("Student One", MARKUP))
    write_files(root, {"ours.csv": gl.load("xom").loc["2014":].rename("Close").to_csv()})
    assert "pending" in run("claim", folder.root, "s001", root / "ours.csv", "jpy").stdout
    run("release", folder.root, "teamwork")
    notebook = answered(folder, "teamwork", TEAM_ANSWERS)
    download = write_zip(root / "in.zip", {"twostudent_5_6_teamwork.ipynb": notebook, "\x1b[2Jstray": ""})
    collected = run("collect", folder.root, "teamwork", download).stdout
    assert "1 new" in collected and "  ?[2Jstray" in collected
    assert "No approved claim" in run("grade", folder.root, "teamwork", "--student", "s001").stdout
    return folder


def test_every_member_gets_the_mark_and_the_feedback(graded):
    assert column(graded.root, "teamwork") == {"s001": "5", "s002": "5", "s003": "", "007": ""}
    remarks = run("export", graded.root).stderr
    assert "still unmarked (2)" in remarks and ": q1a-text, q1k-text" in remarks
    pages = [(graded.feedback(who, "teamwork") / "teamwork.html").read_bytes() for who in ("s001", "s002")]
    assert pages[0] == pages[1] and b"A reason." in pages[0]


def test_approving_after_grading_is_pointed_out_in_the_export(graded, tmp_path):
    folder = shutil.copytree(graded.root, tmp_path / "class")
    assert "approved" in run("approve", folder, "--all").stdout
    assert "No claim yet (2): team-b, 007" in run("claims", folder).stdout
    assert "changed after grading" in run("export", folder, "--output", tmp_path / "marks.csv").stderr
    assert (tmp_path / "marks.csv").read_bytes() == run("export", folder).stdout_bytes
    assert "no longer holds ours.csv and jpy" in run("withdraw", folder, "s002").stdout


def is_typeset(formula):
    """A browser that draws MathML puts the superscript above the subscript."""
    _, below, above = (part.bounding_box() for part in formula.locator("> *").all())
    return above["y"] < below["y"] and abs(above["x"] - below["x"]) < 5


@pytest.mark.browser
def test_a_mark_typed_in_formgrader_reaches_each_members_export_and_feedback(graded, tmp_path, page):
    folder = shutil.copytree(graded.root, tmp_path / "class")
    errors = []
    with jupyterlab.started(tmp_path, job=("class", "open", "class")) as server:
        # The clicks that the instructor's page describes.
        page.goto(server.printed_url)
        for address in ("**/gradebook/teamwork", "**/gradebook/teamwork/teamwork"):
            page.locator("#main-table").get_by_role("link", name="teamwork").click()
            page.wait_for_url(address)
        page.on("pageerror", errors.append)
        page.get_by_text("Submission #1").click()
        page.wait_for_function(
            "() => window.MathJax?.loaded && window.formgrader?.grades?.loaded && formgrader.comments?.loaded"
        )
        assert is_typeset(page.locator(".nbgrader_cell msubsup"))
        assert page.get_by_text("Secret rubric.").first.is_visible()
        assert "onerror" in page.text_content("nav") and page.evaluate("window.ran") is None
        test = page.locator(".test-cell").first
        assert "40 + 2" not in test.inner_text()
        test.get_by_text("The test").click()
        assert "40 + 2" in test.inner_text()
        # With a decimal comma, which a number box would drop.
        for box, typed in [
            ("#q1a-text", "8"),
            ("#q1k-text", "0,5"),
            ("#q1a-text-comment", "Define $x_t^2$."),
        ]:
            with page.expect_response(lambda response: response.request.method == "PUT" and response.ok):
                page.locator(box).press_sequentially(typed)
                page.locator(box).blur()
        assert errors == []
        # With Formgrader still open.
        assert "for a marker" not in run("grade", folder, "teamwork", "--force").stdout
        for listing in ("manage_students", "manage_submissions/teamwork", "gradebook/teamwork/teamwork"):
            page.goto(f"{server.base}/formgrader/{listing}")
            page.locator("#main-table").get_by_text("onerror").first.wait_for(state="attached")
            assert page.locator("#main-table img").count() == 0
        # The one login also opens JupyterLab, where the masters are edited.
        assert "jupyter-config-data" in page.request.get(f"{server.base}/lab", max_redirects=0).text()
    page.goto((folder / "feedback" / "s002" / "teamwork" / "teamwork.html").as_uri())
    assert "the mark so far is 14.5" in page.inner_text(".notes")
    assert is_typeset(page.locator(".comment msubsup"))
    assert (page.evaluate("window.ran"), page.blocked) == (None, [])
    # 5 + 8 reach 13, so 1 + 0.5 extra count. The 3 machine points of the unexplained item do not.
    assert column(folder, "teamwork") == {"s001": "14.5", "s002": "14.5", "s003": "", "007": ""}
    assert "unmarked" not in run("export", folder).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange does not run on Windows")
def test_nbgrader_carries_an_assignment_through_its_exchange(tmp_path):
    me = get_username()
    folder = make_class(tmp_path, f"id\n{me}\n")
    exchange = (
        f"c.CourseDirectory.course_id = 'risk'\nc.Exchange.root = {str(tmp_path / 'exchange')!r}\n"
        f"c.Exchange.cache = {str(tmp_path / 'cache')!r}\n"
    )
    with (folder.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(exchange)
    (tmp_path / "exchange").mkdir()

    def nbgrader(place, *arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=place, check=True)

    run("release", folder.root, "ps1")
    nbgrader(folder.root, "release_assignment", "ps1")
    notebook = answered(folder, "ps1", {"q1-code": "q1 = 42"})
    nbgrader(
        write_files(tmp_path / "home", {"nbgrader_config.py": exchange, "ps1/ps1.ipynb": notebook}),
        "submit",
        "ps1",
    )
    nbgrader(folder.root, "collect", "ps1", "--update")
    run("grade", folder.root, "ps1")
    nbgrader(folder.root, "export")
    theirs = next(csv.DictReader(io.StringIO((folder.root / "grades.csv").read_text(encoding="utf-8"))))
    assert (theirs["student_id"], theirs["score"]) == (me, "2.0")
    assert column(folder.root, "ps1") == {me: "2"}


def test_new_needs_nothing_on_the_path_and_stamps_the_gradebook_as_nbgrader_would(tmp_path, monkeypatch):
    tiny_master(tmp_path / "solutions")
    write_files(tmp_path, {"roster.csv": ROSTER})
    monkeypatch.setenv("PATH", "")
    with chdir(tmp_path):
        assert "4 students and 2 teams" in run("new", "class", "--roster", "roster.csv").stdout
    assert re.search(r"^s003 +Student Three +\S+ +team-b$", run("roster", tmp_path / "class").stdout, re.M)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent))
    with closing(sqlite3.connect(tmp_path / "class" / "gradebook.db")) as database:
        assert database.execute("SELECT * FROM alembic_version").fetchall() == [(get_alembic_version(),)]


def test_the_demo_runs_the_whole_cycle_and_overwrites_nothing(tmp_path):
    tiny_master(tmp_path / "solutions", items={"q1": (2, 1)})
    tiny_master(tmp_path / "solutions", "teamwork", {"q1a": (5, 8)})
    output = run("demo", tmp_path / "demo", "--solutions", tmp_path / "solutions").stdout
    assert "The claim of team-b is refused" in output and "visitor" in output
    assert list(column(tmp_path / "demo", "ps1").values()) == ["2", "2", "2", "2", "", ""]
    assert list(column(tmp_path / "demo", "teamwork").values()) == ["5", "5", "5", "", "", ""]
    with pytest.raises(ValueError, match="in use"):
        run("demo", tmp_path / "demo", "--solutions", tmp_path / "solutions")


def test_every_command_on_the_instructors_page_parses():
    page = (Path(__file__).parents[2] / "docs" / "instructor.md").read_text(encoding="utf-8")
    lines = re.findall(r"garchlab class (\w+ [^`\n]+)", page)
    commands = get_command(app).commands["class"].commands
    for name, *arguments in map(shlex.split, lines):
        commands[name].make_context(name, arguments)
    assert {line.split()[0] for line in lines} == set(commands)
