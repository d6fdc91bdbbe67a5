"""Grading again: after marking, a resubmission, a corrected master, an interruption."""

import _thread
import signal
import sqlite3
import threading
from contextlib import closing
from functools import partial

import psutil
import pytest

from garchlab.classroom.grading import batch, ledger
from garchlab.classroom.grading.batch import grade_assignment
from garchlab.classroom.mark_sheets import read_marks
from support.grading import FULL, Paper, feedback, hand_in, make_course, mark, score

pytestmark = pytest.mark.slow


@pytest.fixture
def folder(tmp_path):
    return make_course(tmp_path, ["s001", "s002", "s003"])


def paper(folder):
    return Paper(folder.released("quiz"))


def grade(folder, **options):
    return grade_assignment(folder, "quiz", **{"progress": False, "isolate": False, **options})


def edit(path, old, new):
    assert old in path.read_text(encoding="utf-8")
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_marks_and_comments_survive_every_rerun(folder):
    hand_in(folder, "s001", paper(folder).write("q3-answer", "days = 250"))
    assert grade(folder).unmarked == 1
    assert "not marked yet" in feedback(folder, "s001")

    mark(folder, "s001", "q3-text", 2.5, r"Say why $\beta < 1$.")
    marked = grade(folder)
    assert (marked.graded, marked.unmarked) == ([], 0)
    assert "5.5 of 10 points" in feedback(folder, "s001")
    assert "Say why <math" in feedback(folder, "s001")

    edit(folder.master("quiz"), "assert days == 252", "assert days in (250, 252)")
    corrected = grade(folder)
    assert (corrected.graded, corrected.unmarked, corrected.attention) == (["s001"], 0, {})
    assert score(folder, "s001") == FULL + 2.5

    hand_in(folder, "s001", paper(folder).write("q3-text", "A second thought."))
    for options in ({}, {"force": True}):
        assert "Changed since you marked it: q3-text" in grade(folder, **options).attention["s001"][0]
    [sheet] = read_marks(folder, ["quiz"])
    assert (sheet.points, sheet.unmarked) == ({"s001": FULL + 2.5}, {})
    assert sheet.notes == [("s001", "changed since you marked it, and your mark counts: q3-text")]
    mark(folder, "s001", "q3-text", 3)
    assert grade(folder).attention == {}

    hand_in(folder, "s001", "")
    assert "still stand" in grade(folder).attention["s001"][1]
    assert score(folder, "s001") == FULL + 3
    assert "Say why" in feedback(folder, "s001")


def test_a_new_hand_in_that_earns_less_is_pointed_out(folder):
    for who in ("s001", "s002"):
        hand_in(folder, who, paper(folder).write("q1-answer", "volatility = 9"))
    grade(folder)
    hand_in(folder, "s001", paper(folder).write("q3-answer", "days = 250"))
    hand_in(folder, "s002", paper(folder))
    attention = grade(folder).attention
    assert list(attention) == ["s001"] and "fell from 6 to 3" in attention["s001"][0]


def test_the_export_names_those_who_were_graded_before_a_test_was_corrected(folder):
    def outdated():
        return [who for who, note in read_marks(folder, ["quiz"])[0].notes if "grade again" in note]

    for who in ("s001", "s002"):
        hand_in(folder, who, paper(folder))
    grade(folder)
    assert outdated() == []
    edit(folder.master("quiz"), "assert days == 252", "assert days in (250, 252)")
    assert outdated() == ["s001", "s002"]
    grade(folder, students=["s001"])
    assert outdated() == ["s002"]


def test_tests_that_the_notebook_disabled_are_no_silent_zero(folder):
    edit(
        folder.master("quiz"), r"import os\n", r"import os, types\nmarking = types.SimpleNamespace(test=id)\n"
    )
    edit(folder.master("quiz"), "given(days)", r"@marking.test\ndef check(): pass")
    hand_in(folder, "s001", paper(folder).add("q2-test", "marking = 'strict'"))
    hand_in(folder, "s002", paper(folder).add("q1-test", "del marking").write("q1-answer", "volatility = 4"))
    hand_in(folder, "s003", paper(folder))
    attention = grade(folder).attention
    assert list(attention) == ["s001", "s002"]
    assert all("gave 0 whatever the answer: q3-test (" in notes[0] for notes in attention.values())


def test_a_zero_has_its_cause_in_the_export(folder):
    hand_in(folder, "s001", Paper(folder.released("quiz"), {"q3-text": "Words alone."}))
    grade(folder)
    assert read_marks(folder, ["quiz"])[0].notes == [("s001", "0 points. No test was passed.")]


def test_an_interrupted_run_ends_its_kernels_and_resumes(folder, monkeypatch, tmp_path, request):
    gate = tmp_path / "gate"
    waits = f"import time\nwhile not os.path.exists({str(gate)!r}):\n    time.sleep(0.05)"
    hand_in(folder, "s001", paper(folder))
    hand_in(folder, "s002", paper(folder).add("setup", waits))
    before = set(psutil.Process().children())
    store = batch._store

    def store_then_press_control_c(*args):
        stored = store(*args)
        threading.Timer(0.5, _thread.interrupt_main).start()
        return stored

    # A test run that was started in the background ignores Ctrl+C.
    request.addfinalizer(partial(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT)))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with monkeypatch.context() as patch:
        patch.setattr(batch, "_store", store_then_press_control_c)
        first = grade(folder, workers=2)
    assert (first.interrupted, first.graded) == (True, ["s001"])
    assert set(psutil.Process().children()) <= before

    gate.touch()
    second = grade(folder)
    assert (second.graded, second.unchanged, score(folder, "s002")) == (["s002"], ["s001"], FULL)


def test_time_that_runs_out_keeps_finished_parts_and_more_time_grades_again(folder):
    hand_in(folder, "s001", paper(folder).add("q1-test", "import time; time.sleep(4)"))
    assert "3 seconds were used up" in " ".join(grade(folder, limits={"seconds": 3}).attention["s001"])
    assert score(folder, "s001") == 1
    assert grade(folder).graded == ["s001"]
    assert score(folder, "s001") == FULL


def test_a_gradebook_in_use_is_waited_for(folder, monkeypatch):
    hand_in(folder, "s001", paper(folder))
    store = ledger.Ledger.store

    with closing(sqlite3.connect(folder.root / "gradebook.db", check_same_thread=False)) as formgrader:

        def store_while_locked(*args):
            formgrader.execute("BEGIN EXCLUSIVE")
            # Longer than the 5 seconds that SQLite waits by default.
            threading.Timer(6, formgrader.commit).start()
            store(*args)

        monkeypatch.setattr(ledger.Ledger, "store", store_while_locked)
        assert grade(folder).graded == ["s001"]
    assert score(folder, "s001") == FULL


def test_a_late_penalty_and_limits_come_from_nbgraders_configuration(folder):
    settings = "c.LateSubmissionPlugin.penalty_method = 'zero'\nc.Limits.output_mb = 0.001\n"
    with (folder.root / "nbgrader_config.py").open("a", encoding="utf-8") as file:
        file.write(settings)
    with folder.gradebook() as gradebook:
        gradebook.update_or_create_assignment("quiz", duedate="2030-01-01 12:00:00 UTC")
    files = {
        "quiz.ipynb": paper(folder).add("setup", "print('x' * 5000)"),
        "timestamp.txt": "2030-01-02 12:00:00 UTC",
    }
    hand_in(folder, "s001", files)
    assert "too long" in grade(folder).attention["s001"][0]
    assert "0 of 10 points" in feedback(folder, "s001")
    assert f"penalty of {FULL}" in feedback(folder, "s001")


def test_a_test_that_ends_in_a_number_gives_no_partial_credit(folder):
    edit(folder.master("quiz"), "assert days == 252", r"assert days == 252\n0.5")
    hand_in(folder, "s001", paper(folder))
    assert "q3-test ends in a value" in grade(folder).attention["s001"][0]
    assert score(folder, "s001") == FULL


def test_a_failure_of_the_grader_is_no_zero_and_is_tried_again(folder, monkeypatch):
    hand_in(folder, "s001", paper(folder))
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONHOME", str(folder.root))
        failed = grade(folder)
    assert failed.not_graded == ["s001"]
    assert "Python did not start" in failed.attention["s001"][0]
    assert grade(folder).graded == ["s001"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"students": ["s002"]}, "no hand-in of quiz from s002"),
        ({"limits": {"second": 5}}, "Did you mean 'seconds'"),
        ({"limits": {"memory_mb": 0}}, "above 0"),
        ({"workers": 0}, "workers must be"),
    ],
)
def test_bad_options_are_named(folder, options, message):
    hand_in(folder, "s001", paper(folder))
    with pytest.raises(ValueError, match=message):
        grade(folder, **options)
