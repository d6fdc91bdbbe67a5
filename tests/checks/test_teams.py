import pandas as pd
import pytest

import garchlab as gl
from garchlab.checks import Blank, Malformed, teams

OWN = {"Oil": "oil.csv", "Yen": "jpy"}


def write(prices, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    prices.rename("price").rename_axis("date").to_csv(path)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Where nbgrader would run team-a's notebook, with the team's own file in it."""
    folder = tmp_path / "autograded" / "team-a" / "teamwork"
    write(gl.load("xom"), folder / "oil.csv")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def grading(folder, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")


def approve(folder, first, second):
    write(first, folder / "first.csv")
    write(second, folder / "second.csv")


def notes(capsys):
    return [line for line in capsys.readouterr().out.splitlines() if line.startswith("Note for the marker: ")]


def last_prices(history):
    return {name: pytest.approx(prices.iloc[-1]) for name, prices in history.items()}


def test_a_team_gets_its_own_series_and_their_last_five_years(folder, capsys):
    approve(folder / "approved", gl.load("pg"), gl.load("sek"))
    history = teams.begin({"Oil": {"path": "oil.csv", "column": "price"}, "Yen": " JPY"})
    assert last_prices(history) == {"Oil": gl.load("xom").iloc[-1], "Yen": gl.load("jpy").iloc[-1]}
    prices = teams.sample({"Yen": ("2010", "2013")})
    assert prices["Oil"].index[0] == pd.Timestamp("2017-12-28")
    assert list(prices["Yen"].index.year.unique()) == [2010, 2011, 2012, 2013]
    prices["Oil"].iloc[:] = 1.0
    assert teams.assets()[0].prices.iloc[-1] == pytest.approx(gl.load("xom").iloc[-1])
    assert not notes(capsys)


@pytest.mark.parametrize(("start", "is_enough"), [("2018-01-02", True), ("2018-06-01", False)])
def test_a_file_of_under_five_years_is_pointed_out(folder, capsys, start, is_enough):
    write(gl.load("xom").loc[start:], folder / "oil.csv")
    teams.begin(OWN)
    assert ("Oil has fewer" not in capsys.readouterr().out) == is_enough


def test_a_reserved_series_is_pointed_out(capsys):
    teams.begin({"Index": "sp500", "Krone": "nok"})
    printed = capsys.readouterr().out
    assert '"sp500" is used in the lessons' in printed and '"nok" is used in the worked report' in printed


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (["xom", "jpy"], "two different names"),
        ({"Oil": "xom"}, "two different names"),
        ({"Oil": "xom", "Again": "xom"}, "same prices twice"),
        ({"Oil": "xon", "Yen": "jpy"}, "Did you mean 'xom'"),
        ({"Oil": "gone.csv", "Yen": "jpy"}, "gone.csv"),
        ({"Oil": 3, "Yen": "jpy"}, "should be a file's name"),
        ({"Oil": {"file": "oil.csv"}, "Yen": "jpy"}, "options for Oil"),
        ({"Oil": "short.csv", "Yen": "jpy"}, "only 250 prices"),
    ],
)
def test_bad_series_are_refused_and_leave_no_data_behind(series, message, folder):
    write(gl.load("xom").iloc[-250:], folder / "short.csv")
    teams.begin(OWN)
    with pytest.raises(ValueError, match=message):
        teams.begin(series)
    with pytest.raises(Blank, match="not loaded"):
        teams.assets()


@pytest.mark.parametrize(
    "periods",
    ["2018", {"Gold": ("2018", "2021")}, {"Oil": "2018"}, {"Oil": ("a", "b")}, {"Oil": ("2022", "2018")}],
)
def test_a_bad_period_stops_a_student_but_not_the_grader(periods, folder, monkeypatch, capsys):
    teams.begin(OWN)
    with pytest.raises(ValueError, match=r"PERIODS|period of Oil"):
        teams.sample(periods)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert len(teams.sample(periods)["Oil"]) == 1259
    assert notes(capsys)[0].endswith("Graded on the last five years.")


@pytest.mark.parametrize("order", [("xom", "jpy"), ("jpy", "xom")])
def test_approved_files_are_matched_to_the_teams_names_in_either_order(order, folder, grading, capsys):
    approve(folder / "approved", *map(gl.load, order))
    assert last_prices(teams.begin(OWN)) == {"Oil": gl.load("xom").iloc[-1], "Yen": gl.load("jpy").iloc[-1]}
    assert not notes(capsys)


def test_the_classs_claim_outranks_every_file_that_was_handed_in(folder, grading, capsys):
    approve(folder / "approved", gl.load("xom"), gl.load("jpy"))
    approve(folder.parents[2] / "claims" / "team-a", gl.load("pg"), gl.load("jpy"))
    assert last_prices(teams.begin(OWN))["Oil"] == gl.load("pg").iloc[-1]
    assert [note.split(": ")[1][:34] for note in notes(capsys)] == ["Oil differs from the approved file"]


@pytest.mark.parametrize(
    ("series", "names"),
    [({"Oil": "C:/mine/oil.csv", "Yen": "jpy"}, ["Oil", "Yen"]), (..., ["first", "second"])],
)
def test_a_team_whose_files_are_missing_is_graded_on_the_approved_ones(
    series, names, folder, grading, capsys
):
    approve(folder / "approved", gl.load("xom"), gl.load("jpy"))
    assert list(teams.begin(series)) == names and "could not be read" in notes(capsys)[0]


def test_without_a_claim_the_marker_is_told(folder, grading, capsys):
    assert list(teams.begin(OWN)) == ["Oil", "Yen"] and "no approved claim" in notes(capsys)[0]
    with pytest.raises(ValueError, match=r"gone\.csv"):
        teams.begin({"Oil": "gone.csv", "Yen": "jpy"})
    assert "no code could be marked" in notes(capsys)[1]


def test_an_answer_may_be_nested_dicts_or_a_table_either_way_round():
    answer = {"Oil": {"lags": 3}, "Yen": {"lags": 4}}
    for form in (answer, pd.DataFrame(answer), pd.DataFrame(answer).T):
        assert teams.entry(form, "adf", "Yen", "lags") == (4, "adf['Yen']['lags']")
    with pytest.raises(Malformed, match=r"`adf\['Oil'\]` should be a dict with the key 'trend'"):
        teams.entry(answer, "adf", "Oil", "trend")
    with pytest.raises(Blank):
        teams.entry({"Oil": ...}, "adf", "Oil", "lags")
