"""nbgrader's own commands, in a class folder."""

import subprocess
import sys

import pytest

from support.classes import write_files
from support.grading import FULL, MISTAKE, SECRETS, Paper, feedback, hand_in, make_course, score

pytestmark = pytest.mark.slow


def nbgrader(folder, *arguments):
    subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=folder.root, check=True)


def names(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def test_plain_commands_get_the_same_repairs_and_keep_the_same_secrets(tmp_path):
    folder = make_course(tmp_path, ["s001"])
    write_files(folder.master("quiz").parent, {"answers.txt": "Secret rubric", "data/days.txt": "252"})
    nbgrader(folder, "generate_assignment", "quiz", "--force")
    assert names(folder.released("quiz").parent) == ["data/days.txt", "quiz.ipynb"]
    assert not [secret for secret in SECRETS if secret in folder.released("quiz").read_text(encoding="utf-8")]

    paper = Paper(folder.released("quiz")).paste("q2-answer", "q2-answer").delete("q2-test")
    paper.write("q1-answer", "volatility = 9").write("q3-answer", "days = int(open('data/days.txt').read())")
    hand_in(folder, "s001", paper)
    nbgrader(folder, "autograde", "quiz")
    assert score(folder, "s001") == FULL - 1

    nbgrader(folder, "generate_feedback", "quiz")
    assert names(folder.feedback("s001", "quiz")) == ["data/days.txt", "quiz.html"]
    assert MISTAKE in feedback(folder, "s001")
    assert not [secret for secret in SECRETS if secret in feedback(folder, "s001")]
