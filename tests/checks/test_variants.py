import hashlib
import unicodedata

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import garchlab as gl
from garchlab.checks import variants
from garchlab.checks.periods import PERIODS

# Every weekday of every period, listed with pandas where the package counts with NumPy.
STARTS = [(series, day) for series, first, last in PERIODS for day in pd.bdate_range(first, last)]


def test_the_list_is_frozen():
    assert len(set(STARTS)) == variants.COUNT == 109_923
    assert hashlib.sha256(repr(PERIODS).encode()).hexdigest()[:16] == "d1bf25b40b173b5c"


@pytest.mark.parametrize(
    ("assignment", "student", "series", "start"),
    [
        ("ps1", "s001", "pg", "2015-08-28"),
        ("ps2", "s001", "bac", "1996-11-28"),
        ("ps3", "0042", "jnj", "2000-07-05"),
        ("ps4", "Zoë", "idr", "2012-10-01"),
    ],
)
def test_draws_never_change(assignment, student, series, start):
    assert variants.draw(assignment, student) == variants.Variant(series, pd.Timestamp(start))


@given(st.text("abcXYZ0123456789-_", min_size=1))
def test_the_draw_is_sha256_of_assignment_and_id(student):
    number = int(hashlib.sha256(f"ps2:{student.lower()}".encode()).hexdigest(), 16) % len(STARTS)
    assert variants.draw("ps2", f" {student} ") == variants.Variant(*STARTS[number])


def test_accents_are_one_id_and_leading_zeros_are_not():
    assert variants.draw("ps1", unicodedata.normalize("NFD", "Zoë")) == variants.draw("ps1", "zoë")
    assert variants.draw("ps1", "0042") != variants.draw("ps1", "42")


def test_only_series_kept_for_problem_sets_are_drawn():
    assert set(gl.datasets().loc[[series for series, _, _ in PERIODS], "use"]) == {"problem sets"}


def test_each_period_has_five_full_years_that_suit_the_questions():
    for series, *ends in PERIODS:
        for start in ends:
            variant = variants.Variant(series, pd.Timestamp(start))
            returns = gl.log_returns(variant.prices())
            assert 1240 < len(returns) < 1300 and (variant.end - returns.index[-1]).days < 6, variant
            assert (returns == 0).mean() < 0.031 and returns.std() > 0.35, variant
            assert gl.diagnostics.arch_lm(returns - returns.mean()).loc[5, "pvalue"] < 0.01, variant


@pytest.mark.parametrize(
    ("typed", "note"),
    [("s007", None), (" S007", None), ("s008", "is 's008'"), ("...", "is blank"), (None, "is blank")],
)
def test_at_grading_the_folder_decides_and_another_id_is_flagged(typed, note, tmp_path, monkeypatch, capsys):
    folder = tmp_path / "autograded" / "s007" / "ps1"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert variants.begin("ps1", typed).equals(variants.draw("ps1", "s007").prices())
    first_line = capsys.readouterr().out.splitlines()[0]
    assert first_line.startswith(f"Note for the marker: STUDENT_ID {note}" if note else "Your series")
    monkeypatch.chdir(tmp_path)
    assert variants.current("ps1") == variants.draw("ps1", "s007")


def test_a_student_who_typed_no_id_is_told(capsys):
    variants.begin("ps1", "...")
    assert capsys.readouterr().out.startswith("STUDENT_ID is blank")
