"""Splits and crashes, currencies, rates and spacing: a warning where one is due, and none elsewhere."""

import numpy as np
import pandas as pd
import pytest

import garchlab as gl
from garchlab.prices import Options, examine
from support.price_files import assert_reads, falling, lay_out, market, save, saved_again

DAYS = market()
AT, DAY = 50, f"{DAYS.index[50]:%Y-%m-%d}"
ON_THE_DAY, BEFORE = np.arange(80) == AT, np.arange(80) < AT


def with_witnesses(table, factor):
    """Every column that could show a split by this factor, had there been one."""
    returns = table.a.pct_change().fillna(0)
    return table.assign(
        r=returns.round(6),
        pct=(100 * returns).round(2),
        log=np.log1p(returns).round(6),
        prev=(table.c / (1 + returns)).round(2),
        change=(table.c - table.c / (1 + returns)).round(2),
        running=np.where(BEFORE, factor, 1),
        shares=np.where(BEFORE, 8000, round(8000 * factor)),
        event=np.where(ON_THE_DAY, factor, 0),
        one=np.where(ON_THE_DAY, factor, 1),
        ratio=np.where(ON_THE_DAY, f"{factor * 20:g}:20", ""),
        extra=np.where(ON_THE_DAY, f"{factor - 1:.2f}", ""),
    )


WITNESSES = {
    "RET": "r",
    "Change %": "pct",
    "Log return": "log",
    "Foo": "r",
    "前收盘": "prev",
    "Change": "change",
    "CFACPR": "running",
    "Faktor": "running",
    "SHROUT": "shares",
    "Stock Splits": "event",
    "split_coefficient": "one",
    "Split": "ratio",
    "Split factor": "extra",
}


@pytest.mark.parametrize("heading", WITNESSES)
@pytest.mark.parametrize(("factor", "name"), [(1.25, "5-for-4"), (1.1, "11-for-10"), (0.5, "1-for-2")])
def test_a_split_that_another_column_shows(tmp_path, heading, factor, name):
    table = with_witnesses(falling(DAYS, AT, factor), factor)
    text = lay_out(table[::-1], f"Date,Close,{heading}", f"{{iso}},{{c}},{{{WITNESSES[heading]}}}")
    for file in saved_again(tmp_path, text):
        assert_reads(examine(file, Options()), table.c, f"{DAY}. '{heading}' shows .* {name} split")


@pytest.mark.parametrize("heading", WITNESSES)
def test_the_same_columns_beside_a_true_fall_say_nothing(tmp_path, heading):
    table = falling(DAYS, AT, 1.25)
    table = with_witnesses(table.assign(a=table.c), 1)
    text = lay_out(table, f"Date,Close,{heading}", f"{{iso}},{{c}},{{{WITNESSES[heading]}}}")
    assert_reads(examine(save(tmp_path, text), Options()), table.c)


def test_a_split_that_the_prices_are_adjusted_for_needs_no_warning(tmp_path):
    table = with_witnesses(falling(DAYS, AT, 1.25), 1.25)
    text = lay_out(table, "Date,Close,Stock Splits,RET,CFACPR", "{iso},{a},{event},{r},{running}")
    assert_reads(examine(save(tmp_path, text), Options()), table.a)


def test_a_split_of_one_stacked_asset(tmp_path):
    table = with_witnesses(falling(DAYS, AT, 1.25), 1.25)
    file = save(tmp_path, lay_out(table, "id,date,prc,ret", "1,{iso},{x},\n2,{iso},{c},{pct}%"))
    assert_reads(examine(file, Options("2")), table.c, "5-for-4")
    assert_reads(examine(file, Options("1")), table.x)


def test_rounding_in_a_penny_share_is_no_split(tmp_path):
    exact = gl.load("aapl").loc["2003":"2012"]
    table = pd.DataFrame({"c": exact.round(2), "change": exact.diff().round(2)})
    reading = examine(save(tmp_path, lay_out(table, "Date,Close,Change", "{iso},{c},{change}")), Options())
    assert not any("split" in warning for warning in reading.warnings)


def test_another_asset_is_no_witness(tmp_path):
    table = falling(DAYS, AT, 1.25)
    assert_reads(
        examine(save(tmp_path, lay_out(table, "Date,AAA,BBB", "{iso},{c},{a}")), Options("AAA")), table.c
    )


def crash(factor, opens_at_old_level=False, volume=1.0):
    table = falling(DAYS, AT, factor)
    if opens_at_old_level:
        table.loc[DAY, "o"] = DAYS.o[DAY]
        table.loc[DAY, ["l", "h"]] = min(table.l[DAY], DAYS.l[DAY]), max(table.h[DAY], DAYS.h[DAY])
    return table.assign(v=np.where(ON_THE_DAY, volume * table.v, table.v).astype(int), m=lambda t: t.v / 1e6)


FULL = ("Date,Open,High,Low,Close,Volume", "{iso},{o},{h},{l},{c},{v}")


@pytest.mark.parametrize("factor", [1.5, 2, 0.5])
@pytest.mark.parametrize(
    ("layout", "day", "verdict"),
    [
        (FULL, {"opens_at_old_level": True}, "seems real"),
        (("Datum,Schluss,Tief,Hoch", "{iso},{c},{l},{h}"), {"opens_at_old_level": True}, "seems real"),
        (("Date,Open,Close", "{iso},{o},{c}"), {"opens_at_old_level": True}, "seems real"),
        (FULL, {"volume": 15}, "probably real"),
        (("Date,Price,Vol.", "{iso},{c},{m:.2f}M"), {"volume": 15}, "probably real"),
        (FULL, {}, "looks like an unadjusted .-for-. split.* but it may be real"),
        (("Date,Open,High,Low,Close", "{iso},{o},{h},{l},{c}"), {}, "may be real, and the file cannot tell"),
        (("Date,Adj Close,Volume", "{iso},{c},{v}"), {}, "may be real, and the file cannot tell"),
        (("Date,Close", "{iso},{c}"), {}, "may be real, and the file cannot tell.* Look up"),
    ],
)
def test_the_day_s_trading_tells_a_crash_from_a_split(tmp_path, factor, layout, day, verdict):
    table = crash(factor, **day)
    assert_reads(examine(save(tmp_path, lay_out(table, *layout)), Options()), table.c, f"{DAY}.*{verdict}")


def test_a_crash_in_klines_without_a_header(tmp_path):
    table = crash(1.5, opens_at_old_level=True)
    file = save(tmp_path, lay_out(table, "", FULL[1]))
    assert_reads(examine(file, Options()), table.c, "moves like one", "seems real")


def test_a_crash_and_a_split_in_one_file_are_judged_each_by_itself(tmp_path):
    table = falling(crash(1.5, opens_at_old_level=True), 70, 2)
    assert_reads(examine(save(tmp_path, lay_out(table, *FULL)), Options()), table.c, "seems real", "2-for-1")


def test_a_mistyped_close_that_is_also_the_low_is_not_called_real(tmp_path):
    table = DAYS.copy()
    table.loc[DAY, ["l", "c"]] = 6.01
    assert_reads(examine(save(tmp_path, lay_out(table, *FULL)), Options()), table.c, "typing error")


@pytest.mark.parametrize("name", ["wti", "vix", "aapl", "amd", "bac", "bby", "hd", "lly", "pg", "unh"])
def test_real_crashes_are_not_called_splits(tmp_path, name):
    gl.load(name).to_csv(tmp_path / "real.csv")
    (warning,) = examine(tmp_path / "real.csv", Options()).warnings
    assert "may be real" in warning and "looks like" not in warning


@pytest.mark.parametrize("factor", [1.02, 7.5])
@pytest.mark.parametrize(
    ("header", "row", "old", "new"),
    [
        ("Date,Close,Currency", "{iso},{c},{m}", "CHF", "EUR"),
        ("Foo;Datum;Kurs", "{m};{iso};{c}", "HRK", "EUR"),
        ("Date,Close,Foo", "{iso},{c},{m}", "GBp", "GBP"),
        ("Datum;Währung;Schluss", "{iso};{m};{c}", "Mark", "Euro"),
        ("Date,Close,Currency code", "{iso},{c},{m}", "840", "978"),
        ("Date,Close", "{iso},{m}{c}", "$", "£"),
        ("Date;Close", "{iso};{c} {m}", "SEK", "EUR"),
    ],
)
def test_a_currency_that_changes(tmp_path, factor, header, row, old, new):
    table = falling(DAYS, AT, factor).assign(m=np.where(BEFORE, old, new))
    reading = examine(save(tmp_path, lay_out(table[::-1], header, row)), Options())
    assert_reads(reading, table.c, f"currency changes from '.?{old[1:]}' to '{new}' on {DAY}")


@pytest.mark.parametrize(
    ("heading", "old", "new"), [("Currency", "USD", ""), ("Currency", "eur", "€"), ("Board", "NMS", "NYQ")]
)
def test_other_changes_are_none_of_currency(tmp_path, heading, old, new):
    table = DAYS.assign(m=np.where(BEFORE, old, new))
    file = save(tmp_path, lay_out(table, f"Date,Close,{heading}", "{iso},{c},{m}"))
    assert_reads(examine(file, Options()), DAYS.c)


RATE = market(level=3.5)


@pytest.mark.parametrize(
    ("name", "header", "row", "column"),
    [
        ("a", "DATE,DGS2", "{iso},{c}", None),
        ("a", "DATE,DTB3,DCOILWTICO", "{iso},{c},{x}", "DTB3"),
        ("a", "Date,1 Mo,10 Yr", "{iso},{y},{c}", "10 Yr"),
        ("a", "Date,10-Year Treasury", "{iso},{c}", None),
        ("a", "Date,US 10Y", "{iso},{c}", None),
        ("a", "Date,Rate (%)", "{iso},{c}", 2),
        ("a", "Date,Euribor 3M", "{iso},{c}", None),
        ("a", "Date,Yield", "{iso},{c}", "Yield"),
        ("a", "Price,Close,Volume\nTicker,^TNX,^TNX", "{iso},{c},0", None),
        ("a", "Rendite zehnjähriger Bundesanleihen\n\nDatum,Wert", "{iso},{c}", None),
        ("a", "Unit:,Percent per annum\nDate,Value", "{iso},{c}", None),
        ("a", "Date,Series,Value", "{iso},Policy rate,{c}", None),
        ("a", "Date,Series,Value", "{iso},SOFR,{c}\n{iso},Gold,{x}", "SOFR"),
        ("a", "日期,中债国债到期收益率:10年", "{iso},{c}", 2),
        ("a", "일자,국고채 3년 금리", "{iso},{c}", None),
        (
            "Germany 10-Year Bond Yield Historical Data",
            "Date,Price,Open,High,Low",
            "{iso},{c},{o},{h},{l}",
            None,
        ),
        ("10usy_b_d", "Date,Close", "{iso},{c}", None),
        ("TVC_US10Y, 1D", "time,close", "{iso},{c}", None),
    ],
)
def test_an_interest_rate_is_named(tmp_path, name, header, row, column):
    for file in saved_again(tmp_path, lay_out(RATE, header, row), name=name):
        assert_reads(examine(file, Options(column)), RATE.c, "interest rate.*bond fund")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date,Yield", "{iso},{c}"),
        ("Datum,Rendite", "{iso},{c}"),
        ("Date,Rate (%),Volume", "{iso},{c},{v}"),
        ("Date,Rate", "{iso},{c}%"),
    ],
)
def test_an_interest_rate_is_not_refused_as_returns(tmp_path, header, row):
    with pytest.raises(ValueError, match=r"interest rate.*bond fund"):
        examine(save(tmp_path, lay_out(RATE, header, row)), Options())


@pytest.mark.parametrize(
    ("name", "header", "row", "column"),
    [
        ("a", "Date,Exchange rate", "{iso},{c}", None),
        ("a", "DATE,DEXUSEU", "{iso},{c}", None),
        ("High Yield Bond ETF", "Date,NAV", "{iso},{c}", None),
        ("a", "Date,Price,Yield", "{iso},{c},{y}", None),
        ("a", "Yield,4.2%\n\nDate,Close", "{iso},{c}", None),
        ("yields and gas", "Date,DGS10,Gas", "{iso},{y},{c}", "Gas"),
        ("sonia", "Date,Close", "{iso},{c}", None),
        ("10y", "Date,Close", "{iso},{c}", None),
        ("gas 10 years", "Date,Close", "{iso},{c}", None),
        ("a", "Date,Close,Period", "{iso},{c},5y", None),
        ("Treasury yield", "Date,Close,Volume", "{iso},{c},{v}", None),
    ],
)
def test_a_low_price_is_no_interest_rate(tmp_path, name, header, row, column):
    file = save(tmp_path, lay_out(RATE, header, row), name=f"{name}.csv")
    assert_reads(examine(file, Options(column)), RATE.c)


@pytest.mark.parametrize(
    ("freq", "count", "word"),
    [
        ("W-FRI", 8, "weekly"),
        ("W-TUE", 400, "weekly"),
        ("BME", 24, "monthly"),
        (pd.offsets.CustomBusinessDay(weekmask="Mon Tue Thu"), 60, "not daily"),
    ],
)
def test_only_the_first_or_last_years_are_not_daily(tmp_path, freq, count, word):
    daily = pd.bdate_range("2010-01-04", periods=300)
    early = pd.date_range(end="2009-12-31", periods=count, freq=freq).append(daily)
    late = daily.append(pd.date_range("2011-03-01", periods=count, freq=freq))
    for days, part in ((early, r'\["20(10-01-04|09-12-\d\d)":\]'), (late, r'\[:"2011-0(2-25|3-01)"\]')):
        table = market(len(days)).set_axis(days)
        reading = examine(save(tmp_path, lay_out(table, "Date,Close", "{iso},{c}")), Options())
        assert_reads(reading, table.c, f"the prices are {word}.*prices.loc{part}")
