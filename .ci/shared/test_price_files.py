"""Real downloads, each against its known reading."""

import json
from pathlib import Path

import pytest

from garchlab.prices import Options, examine

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "price-files"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
WARNINGS = {
    "bloomberg-bdh.xlsx": "#NAME?",
    "fred-negative-price.csv": "2020-04-20 (-36.98)",
    "nasdaq-nordic-zero-price.csv": "2008-06-06 (0)",
}


def assert_as_expected(reading, expected):
    prices = reading.prices
    assert len(prices) == expected["rows"]
    assert f"{prices.index[0]:%Y-%m-%d}" == expected["first_date"]
    assert f"{prices.index[-1]:%Y-%m-%d}" == expected["last_date"]
    assert (prices.iloc[0], prices.iloc[-1]) == (expected["first_price"], expected["last_price"])
    assert f'"{expected["column"]}"' in reading.column


@pytest.mark.parametrize("name", EXPECTED)
def test_reading(name):
    reading = examine(FOLDER / name, Options(column=EXPECTED[name].get("choice")))
    assert_as_expected(reading, EXPECTED[name])
    if name in WARNINGS:
        assert WARNINGS[name] in reading.warnings[0]
    else:
        assert reading.warnings == ()


@pytest.mark.parametrize("name", [name for name, expected in EXPECTED.items() if expected["ask"]])
def test_several_series_fail_with_the_list(name):
    with pytest.raises(ValueError, match="Choose one") as error:
        examine(FOLDER / name, Options())
    assert (EXPECTED[name]["ask"].partition(": ")[2] or EXPECTED[name]["choice"]) in str(error.value)


def test_unadjusted_splits_are_named():
    assert "7-for-1 split" in examine(FOLDER / "crsp-long.csv", Options(column="90002")).warnings[0]
    unadjusted = examine(FOLDER / "alphavantage-adjusted.csv", Options(column="close"))
    assert (
        "2020-08-31. 'adjusted_close' shows that this is an unadjusted 4-for-1 split"
        in unadjusted.warnings[0]
    )


HARD = json.loads((FOLDER / "hard" / "expected.json").read_text(encoding="utf-8"))
HARD_WARNINGS = {
    "header-shifted.csv": "headings seem to stand one column too far to the right",
    "small-split-crsp.csv": "2022-04-11. 'RET' shows that this is an unadjusted 5-for-4 split",
    "currency-column.csv": "from 'USD' to 'GBP' on 2022-11-17",
    "yield-fred.csv": "interest rate",
    "crash-not-split.csv": "2021-04-12. The day's own prices span that move, so it seems real",
    "session-open-stamps.csv": "timezone=",
    "klines-weekly.csv": "weekly, not daily",
}
HARD_REFUSALS = {
    "r-row-names.csv": "ALFA, BRVO, CHLY",
    "r-day-numbers.csv": 'origin="R" if it means 2021-01-04',
    "day-by-month-grid.csv": "It is a grid",
    "stacked-csmar.txt": "Stkcd: 900001, 900002",
    "korean-code-page.csv": "매매기준율",
}


@pytest.mark.parametrize("name", [name for name in HARD if name != "day-by-month-grid.csv"])
def test_hard_reading(name):
    expected = HARD[name]
    origin = "R" if name == "r-day-numbers.csv" else None
    reading = examine(FOLDER / "hard" / name, Options(column=expected.get("choice"), origin=origin))
    assert_as_expected(reading, expected)
    assert [HARD_WARNINGS[name] in warning for warning in reading.warnings] == [True] * (
        name in HARD_WARNINGS
    )


@pytest.mark.parametrize("name", HARD_REFUSALS)
def test_hard_refusals_name_the_cause(name):
    with pytest.raises(ValueError, match=HARD_REFUSALS[name]):
        examine(FOLDER / "hard" / name, Options())


@pytest.mark.parametrize(
    "zone", ["America/New_York", "America/Chicago", "UTC", "Europe/Athens", "Asia/Tokyo"]
)
def test_any_of_a_currency_market_s_time_zones_gives_the_trading_days(zone):
    reading = examine(FOLDER / "hard" / "session-open-stamps.csv", Options(timezone=zone))
    assert_as_expected(reading, HARD["session-open-stamps.csv"])
    assert reading.warnings == ()


def test_the_first_year_of_the_px_index_is_not_daily():
    warning = examine(FOLDER.parent / "data" / "px-1993-2012.csv", Options()).warnings[0]
    assert warning.startswith("From 1993-09-07 to 1994-09-19") and "weekly" in warning
