"""The worked report, handed in by a team, graded by plain nbgrader, and made into a report."""

import re
import shutil
import subprocess
import sys

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from nbgrader.api import Gradebook

import garchlab as gl
from garchlab.classroom.report.report_files import build_report
from support.masters import ROOT

pytestmark = pytest.mark.slow

# Figures of the text that no table shows: a remark, the last return, ψ-sums, an unscaled quantile and two gaps.
DERIVED = {"0.999", "1.0305", "0.919", "0.912", "3.077", "29,000", "56,000", "100,000"}
# A busy machine outlasts nbgrader's own waits: 30 seconds a cell, 60 for the kernel and 4 for an output.
CONFIG = "c.Execute.timeout = c.Execute.startup_timeout = c.Execute.iopub_timeout = 600\n"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    for folder in ("source/teamwork", "submitted/team-a/teamwork"):
        shutil.copytree(ROOT / "solutions" / "teamwork", course / folder)
    (course / "claims" / "team-a").mkdir(parents=True)
    for file, name in (("first.csv", "msft"), ("second.csv", "nok")):
        gl.load(name).rename("price").to_csv(course / "claims" / "team-a" / file)
    (course / "nbgrader_config.py").write_text(CONFIG, encoding="utf-8")
    for command in ("generate_assignment", "autograde"):
        subprocess.run([sys.executable, "-m", "nbgrader", command, "teamwork"], cwd=course, check=True)
    return course


@pytest.fixture(scope="module")
def report(course):
    return build_report(course / "autograded/team-a/teamwork/teamwork.ipynb", course / "report", pdf=False)


@pytest.fixture(scope="module")
def soup(report):
    return BeautifulSoup(report.files[0].read_text(encoding="utf-8"), "html.parser")


def test_plain_nbgrader_gives_it_full_machine_marks(course):
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
        submission = gradebook.find_submission("teamwork", "team-a")
        assert (submission.code_score, submission.max_code_score, submission.max_score) == (8.75, 8.75, 22)
    graded = nbformat.read(course / "autograded/team-a/teamwork/teamwork.ipynb", as_version=4)
    outputs = [output for cell in graded.cells for output in cell.get("outputs", [])]
    assert not [
        output for output in outputs if output.get("name") == "stderr" or "Note for" in output.get("text", "")
    ]


def test_it_cites_every_figure_and_table_and_keeps_to_the_limit(report, soup):
    assert report.notes == [] and 10 <= report.body_pages <= 30
    assert len(soup.find_all("figure")) >= 20 and len(soup.main.find_all("h3")) == 13
    assert not re.search("For the grader|SOLUTION|0.25:|import ", soup.body.get_text())


def test_the_figures_in_its_text_are_those_of_its_tables(soup):
    cells = [cell.get_text().replace(",", "") for cell in soup.select("#back td")]
    shown = np.abs([float(cell) for cell in cells if re.fullmatch(r"-?\d+(\.\d+)?", cell)])
    formulas = " ".join(image["alt"].replace("{,}", ",") for image in soup.main.find_all("img"))
    quoted = set(re.findall(r"\d+\.\d{3,4}|\d,\d{3}\.\d|\d+,\d00\b", f"{soup.main.get_text()} {formulas}"))
    assert len(quoted) > 150
    missing = set()
    for figure in quoted - DERIVED:
        value, decimals = float(figure.replace(",", "")), len(figure.partition(".")[2])
        value, decimals = (value, decimals) if decimals else (value / 1000, 1)
        # One unit in the last digit allows for another processor's rounding.
        if np.abs(shown - value).min() > 1.01 * 10**-decimals:
            missing.add(figure)
    assert not missing


def test_a_notebook_that_lost_its_metadata_still_reports_no_question(tmp_path):
    notebook = nbformat.read(ROOT / "lessons/assignments/teamwork.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.metadata = {}
        cell.source = "It was calm." if cell.id == "q1a-text" else cell.source
    nbformat.write(notebook, tmp_path / "teamwork.ipynb")
    page = build_report(tmp_path / "teamwork.ipynb", pdf=False).files[0].read_text(encoding="utf-8")
    body = BeautifulSoup(page, "html.parser").main.get_text(" ", strip=True)
    assert body == "Question 1: modelling returns and volatility (a) History It was calm."
