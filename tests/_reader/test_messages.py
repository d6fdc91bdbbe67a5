"""Ambiguous, faulty and suspicious files: what is read, and what the user is told."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import garchlab as gl
from garchlab.prices import Options, examine


@pytest.fixture
def save(tmp_path):
    def save(text):
        file = tmp_path / "mine.csv"
        file.write_text(text, encoding="utf-8")
        return file

    return save


def table(values, days=None, heading="Close"):
    days = pd.bdate_range("2023-01-02", periods=len(values)) if days is None else days
    return f"Date,{heading}\n" + "".join(f"{d:%Y-%m-%d},{v}\n" for d, v in zip(days, values, strict=True))


def walk(length):
    return (100 * np.exp(np.random.default_rng(1).normal(0, 0.01, length).cumsum())).round(2)


def dates_of(reading):
    return reading.prices.index.strftime("%Y-%m-%d").tolist()


def test_an_ambiguous_decimal_mark_is_asked_for(save):
    file = save("Datum;Kurs\n2024-01-02;41,340\n2024-01-03;41,500\n")
    with pytest.raises(
        ValueError, match=r'decimal="\." if it means 41340, or decimal="," if it means 41\.34'
    ):
        examine(file, Options())
    assert examine(file, Options(decimal=",")).prices.tolist() == [41.34, 41.5]
    assert examine(file, Options(decimal=".")).prices.tolist() == [41340, 41500]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("2024-01-02;41,340;1,5%\n2024-01-03;41,500;0,4%", [41.34, 41.5]),
        ("2024-01-02;41,340;1.5%\n2024-01-03;41,500;0.4%", [41340, 41500]),
        ("2024-01-02;0,990;\n2024-01-03;1,010;", [0.99, 1.01]),
        ("2024-01-02;1.234.000;\n2024-01-03;999.000;", [1234000, 999000]),
        ("2024-01-02;1,2E-05;\n2024-01-03;1,3E-05;", [1.2e-5, 1.3e-5]),
    ],
)
def test_the_rest_of_the_file_settles_the_decimal_mark(save, rows, expected):
    assert examine(save("Date;Close;Change\n" + rows), Options()).prices.tolist() == expected


def test_three_decimals_between_commas_are_decimals_unless_quoted(save):
    assert examine(save(table(["1.085", "1.091"])), Options()).prices.tolist() == [1.085, 1.091]
    with pytest.raises(ValueError, match="decimal="):
        examine(save(table(['"1.085"', '"1.091"'])), Options())


def test_an_ambiguous_date_order_is_asked_for(save):
    file = save("Date,Close\n01/02/2024,10\n02/02/2024,11\n")
    with pytest.raises(ValueError, match="dayfirst=True if it means 1 February 2024"):
        examine(file, Options())
    with pytest.raises(ValueError, match="--monthfirst if it means 2 January 2024"):
        examine(file, Options(command_line=True))
    assert dates_of(examine(file, Options(dayfirst=True))) == ["2024-02-01", "2024-02-02"]
    assert dates_of(examine(file, Options(dayfirst=False))) == ["2024-01-02", "2024-02-02"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["31.12.99", "03.01.00"], ["1999-12-31", "2000-01-03"]),
        (["21/03/15", "21/03/16"], ["2021-03-15", "2021-03-16"]),
        (["15/03/21", "16/03/21"], ["2021-03-15", "2021-03-16"]),
        (["15-Mrz-21", "16-Mrz-21"], ["2021-03-15", "2021-03-16"]),
        (["mar. 30 avr. 2024", "jeu. 2 mai 2024"], ["2024-04-30", "2024-05-02"]),
        (["31 paź 2023", "2 lis 2023"], ["2023-10-31", "2023-11-02"]),
        (["31. lis 2023.", "2. stu 2023."], ["2023-10-31", "2023-11-02"]),
        (["March 1st, 2024", "March 4th, 2024"], ["2024-03-01", "2024-03-04"]),
        (["1709164800000", "1709251200000000"], ["2024-02-29", "2024-03-01"]),
        (["29FEB2024", "01MAR2024"], ["2024-02-29", "2024-03-01"]),
        (["29022024", "1032024"], ["2024-02-29", "2024-03-01"]),
        (["3/13/2024 11:30 PM", "3/14/2024 11:30 PM"], ["2024-03-13", "2024-03-14"]),
    ],
)
def test_dates(save, cells, expected):
    assert dates_of(examine(save(f"Date;Close\n{cells[0]};10\n{cells[1]};11\n"), Options())) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            table([10, 11]) + "2023-01-03,12",
            {},
            r"2023-01-03 appears twice.* 11 \(line 3\) and 12 \(line 4\)",
        ),
        ("Date,Close\n" + "".join(f"2024-01-02 1{h}:00,1{h}\n" for h in range(8)), {}, "intraday"),
        ("Date,Close\n13/01/2024,10\n01/14/2024,11", {}, "mix day first"),
        (
            "Date,Close\n13/01/2024,10\n14/01/2024,11",
            {"dayfirst": False},
            "does not fit the date '13/01/2024'",
        ),
        ("Date,Close\n2024-11-03,9\n2024-12-03,10\n13/03/2024,11", {}, "swapped day and month"),
        ("Date,Close\n1 lis 2023,9\n2 lis 2023,10", {}, "differs between languages"),
        ("Date;Close\n2024-01-02;10.5\n2024-01-03;10,6", {}, "mix decimal points"),
        (table([10.5, 10.6]), {"decimal": ","}, "does not fit the price '10.5'"),
        (table(["10,5", "10,6"]), {}, "Line 2 has 3 cells where 2 are expected"),
        (table([999.5, "1,001.5"]), {}, "Line 3 has 3 cells"),
        ("Trade Date Close Open\n2024-01-02 10 9\n2024-01-03 11 10", {}, "spaces do not show which"),
        (table([10, 10, 10, 10, 11], heading="ABC") + "2023-01-03,11", {}, "2023-01-03 appears twice"),
        (table([10, '"11', 12, '13"', 14]), {}, "Line 3 has a stray quotation mark"),
        (table([0.01, -0.02, 0.005, -0.01]), {}, "seems to hold returns"),
        (table(["0.1%", "0.2%"]), {}, "seems to hold returns"),
        (table([0.01, 0.02], heading="Log return"), {}, "seems to hold returns"),
        (table([f"{r},{-r}" for r in (0.01, -0.02, 0.03, -0.01)], heading="A,B"), {}, "hold returns.*A, B"),
        (table([0.01, 0.02], heading="Total return"), {}, "seems to hold returns"),
        (table([0.02, 0.01, *(-walk(20) / 1000)]), {}, "mostly negative"),
        (table(["110-16", "110-17"]), {}, r"typical row is '2023-01-02 \| 110-16'"),
        (table(["1x", "2x", "3x", 4]), {}, "line 2 has the unreadable price '1x'"),
        (table([10]), {}, "only one positive price"),
        (table([10, 11]), {"column": "Clse"}, "no column 'Clse'. Choose from: Close"),
        (table([10, 11]), {"sheet": "A"}, "has no sheets"),
        (table(["null", "null"]), {}, "dates, but no prices"),
        ("Date,Open,Close\n", {}, "header, but no rows"),
        ("Exceeded the daily limit", {}, "download probably failed"),
        ("Ticker,Price\nABC,10\nXYZ,11\n", {}, "rows have no dates"),
        (table(walk(9), heading="A") + table(walk(9), heading="B"), {}, "several tables, from lines 2, 12"),
        ("Symbol,Date,Close\nA,2024-01-02,1\nA,2024-01-03,1\nB,2024-01-04,1\nB,2024-01-05,1", {}, "A, B"),
    ],
)
def test_errors_name_the_file_and_the_cause(save, text, options, message):
    with pytest.raises(ValueError, match=f"^mine.csv: .*{message}"):
        examine(save(text), Options(**options))


@pytest.mark.parametrize("options", [{"decimal": ";"}, {"dayfirst": "yes"}, {"column": ["A", "B"]}])
def test_bad_options(save, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        gl.read_prices(save(table([10, 11])), **options)


WEEKDAYS = pd.bdate_range("2023-01-02", periods=60)
EVERY_DAY = pd.date_range("2023-01-02", WEEKDAYS[-1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table([10, 0, 11]), r"2023-01-03 \(0\)"),
        (table([10, "(3.5)", 11]), r"2023-01-03 \(-3.5\)"),
        (table([10, "1O.5", 11]), r"unreadable price\): 2023-01-03 '1O.5'"),
        (table([10, 11]) + "2023-02-30,12", r"unreadable date\): line 4 '2023-02-30'"),
        (table([100, 101, 50, 51]), "2023-01-04. It may be real.* unadjusted 2-for-1 split"),
        (table([90, 90.5, 60, 61]), "3-for-2 split"),
        (table([10, 10.1, 100, 101]), "1-for-10 split"),
        (table([10, 10.1, 1010, 1011]), "change of units"),
        (table([10, 101, 10.2, 10.3]), "undone the next day"),
        (table(walk(40), WEEKDAYS.delete(range(10, 30))), "gap of 31 days from 2023-01-13 to 2023-02-13"),
        (table([9, *[10] * 8, 11]), "flat at 10 for 8 days from 2023-01-03"),
        (table(walk(9), pd.date_range("2023-01-02", periods=9, freq="7D")), "weekly, not daily"),
        ("Month,Close\nJan 2023,10\nFeb 2023,11\nMar 2023,12", "monthly, not daily"),
        ("Date,Close\n202301,10\n202302,11\n202303,12", "monthly, not daily"),
        (table(walk(60), WEEKDAYS - pd.Timedelta(days=1)), "dates are shifted"),
        (table(walk(60), WEEKDAYS - pd.to_timedelta([1] * 20 + [0] * 40, "D")), "dates are shifted"),
        (table(walk(60), WEEKDAYS + pd.Timedelta(days=2)), "dates are shifted"),
        (
            table(
                [f"{p},{p * (0.98 if n < 30 else 1):.2f}" for n, p in enumerate(walk(60))],
                heading="Close,Foo",
            ),
            'If .Foo. is the adjusted one, take it with column="Foo"',
        ),
        (table(pd.Series(walk(60), WEEKDAYS).reindex(EVERY_DAY).ffill(), EVERY_DAY), "repeat Friday"),
        (table([10, 11], pd.bdate_range("2150-01-05", periods=2)), "in the future"),
        (table(walk(101)[1:] / walk(100)), "do not move like prices"),
        (table(walk(9)) + "Date,Dividend\n2023-01-04,0.5", "under another header, from line 12"),
    ],
    ids=lambda value: value[:20] if "\n" not in value else "",
)
def test_warnings(save, text, message):
    with pytest.warns(gl.GarchlabWarning, match=message) as caught:
        gl.read_prices(save(text))
    assert len(caught) == 1
    assert caught[0].filename == __file__


def test_real_crashes_and_holidays_raise_no_alarm(tmp_path):
    gl.load("sp500").to_csv(tmp_path / "index.csv")
    pd.testing.assert_series_equal(gl.read_prices(tmp_path / "index.csv"), gl.load("sp500"))


def test_a_series_with_few_values_still_counts(save):
    days = pd.date_range("2020-01-05", periods=420)
    rows = (f"{day:%Y-%m-%d},{100 + n},{'5' if n in (1, 2) else ''}" for n, day in enumerate(days))
    with pytest.raises(ValueError, match="several series: A, B"):
        examine(save("Date,A,B\n" + "\n".join(rows)), Options())


def test_dates_along_a_row(save):
    file = save("Field,2024-01-02,2024-01-03,2024-01-04\nOpen,9,10,11\nClose,10.5,11.5,12.5")
    assert examine(file, Options()).prices.tolist() == [10.5, 11.5, 12.5]


UNTIDY = table([10, "null", 11]) + "Date,Close\n2023-01-04,11\n2023-01-05,12\nSource: a bank\n"


def test_a_notebook_gets_a_summary_without_the_folder(save, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    prices = gl.read_prices(save(UNTIDY))
    assert (prices.name, prices.tolist()) == ("mine", [10, 11, 12])
    assert capsys.readouterr().out.splitlines() == [
        'mine.csv: 3 prices from column "Close", 2023-01-02 to 2023-01-05.',
        "Left out 1 row (no price): 2023-01-03.",
        "Left out 2 rows (no date): line 5, line 8.",
        "Left out 1 row (repeats an earlier row): 2023-01-04.",
    ]


def run(*arguments):
    command = [sys.executable, "-c", "from garchlab.cli import main; main()", "prices", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_command_asks_with_its_own_options_and_then_reports(save):
    file = save("Date;A;B\n01/02/2024;1;10,000\n01/03/2024;1;.\n01/04/2024;1;11,000\n")
    asked = run(file)
    assert (asked.returncode, asked.stdout) == (1, "")
    assert (
        asked.stderr == 'garchlab: mine.csv: It holds several series: A, B. Choose one, as in --column "A".\n'
    )
    answered = run(file, "--column", "B", "--monthfirst", "--decimal", ",")
    assert answered.returncode == 0
    assert "Last      2024-01-04  11\nLeft out  1 row\n  line 3: 2024-01-03 no price '.'\n" in answered.stdout
