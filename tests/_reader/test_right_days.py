"""Day numbers, time stamps and other calendars give the trading days, or a question."""

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date

from garchlab.prices import Options, examine
from support.price_files import assert_reads, lay_out, market, save, saved_again

DAYS = market()
ZEROS = {"R": "1970-01-01", "Stata": "1960-01-01", "Excel": "1899-12-30"}


def numbered(table, origin):
    if origin == "Matlab":
        return table.assign(t=[day.toordinal() + 366 for day in table.index])
    return table.assign(t=(table.index - pd.Timestamp(ZEROS[origin])).days)


def stamped(table, hours=0.0, zone="UTC", unit=1):
    """With `s`, the moment so many hours after each day's local midnight, and `t`, its Unix time."""
    moments = (table.index + pd.Timedelta(hours=hours)).tz_localize(zone)
    seconds = [round(moment.timestamp()) for moment in moments]
    return table.assign(s=moments, u=moments.tz_convert("UTC"), t=[unit * second for second in seconds])


@pytest.mark.parametrize("origin", [*ZEROS, "Matlab"])
@pytest.mark.parametrize(
    ("start", "header", "row", "delimiter"),
    [
        ("2022-02-01", "Date,Close", "{t},{c}", ","),
        ("1997-04-01", "close;volume;date", "{c};{v};{t}", ";"),
        ("1985-06-03", "", "{t},{c}", ","),
        ("1955-03-01", '"Date" "Open" "Close"', '"{n}" {t} {o} {c}', " "),
    ],
)
def test_weekdays_show_where_day_numbers_count_from(tmp_path, origin, start, header, row, delimiter):
    table = numbered(market(start=start), origin)
    for file in saved_again(tmp_path, lay_out(table, header, row), delimiter):
        assert_reads(examine(file, Options()), table.c)


@pytest.mark.parametrize("origin", ["R", "Stata"])
@pytest.mark.parametrize(("freq", "length"), [("D", 80), ("B", 4), ("W-FRI", 30), ("W-SAT", 30)])
def test_day_numbers_are_asked_about_where_weekdays_say_nothing(tmp_path, origin, freq, length):
    table = numbered(market(length, "2012-02-01", freq=freq), origin)
    file = save(tmp_path, lay_out(table, "Date,Close", "{t},{c}"))
    with pytest.raises(ValueError, match=f'origin="{origin}" if it means {table.index[0]:%Y-%m-%d}'):
        examine(file, Options())
    assert examine(file, Options(origin=origin.lower())).prices.index.equals(table.index)


@pytest.mark.parametrize("origin", ["R", "Excel"])
def test_numbers_around_the_table_are_no_day_numbers(tmp_path, origin):
    text = "2022\n" + lay_out(numbered(DAYS, origin), "Date;Close", "{t:,};{c}") + "80;rows"
    assert_reads(examine(save(tmp_path, text), Options()), DAYS.c)


@pytest.mark.parametrize("level", [300, 2000, 12_000])
@pytest.mark.parametrize(("header", "row"), [("time,close", "{t},{c}"), ("close,time", "{c},{t}")])
def test_prices_in_whole_numbers_are_no_day_numbers(tmp_path, level, header, row):
    offsets = np.random.default_rng(0).choice([n for n in range(70) if n % 7 < 5], 400)
    table = stamped(market(400)).assign(c=level + offsets)
    assert examine(save(tmp_path, lay_out(table, header, row)), Options()).prices.tolist() == table.c.tolist()


def test_recent_serials_can_only_be_excel_s(tmp_path):
    table = numbered(market(freq="D"), "Excel")
    assert_reads(examine(save(tmp_path, lay_out(table, "Date,Close", "{t},{c}")), Options()), table.c)


def test_a_week_from_sunday_to_thursday_is_not_moved_ten_years_to_fit(tmp_path):
    table = market(700, "2016-01-03", freq=pd.offsets.CustomBusinessDay(weekmask="Sun Mon Tue Wed Thu"))
    table = numbered(table.drop(table.index[20::31]), "R")
    with pytest.raises(ValueError, match="origin="):
        examine(save(tmp_path, lay_out(table, "Date,Close", "{t},{c}")), Options())


@pytest.mark.parametrize("unit", [1, 1000, 10**9])
@pytest.mark.parametrize("start", ["1928-01-03", "1969-11-03", "1970-01-01", "1971-06-01", "1973-01-02"])
@pytest.mark.parametrize(("header", "hours"), [("time,close", 14.5), ("", 0)])
def test_unix_times_before_and_near_1970(tmp_path, unit, start, header, hours):
    table = stamped(market(start=start), hours, unit=unit)
    assert_reads(examine(save(tmp_path, lay_out(table, header, "{t},{c}")), Options()), table.c)


def test_a_long_history_in_milliseconds_passes_through_1970(tmp_path):
    table = stamped(market(3000, "1968-01-02"), 14.5, unit=1000)
    assert_reads(examine(save(tmp_path, lay_out(table, "time,close", "{t},{c}")), Options()), table.c)


@pytest.mark.parametrize(
    "row",
    [
        "{t}000,{o},{h},{l},{c},{v}.5,{end}999,{x},{n},{y},{y},0",
        "{t}000000,{o},{h},{l},{c},{v}.5,{end}999999,{x},{n},{y},{y},0",
        "{t},{o},{h},{l},{c},{v},{n}",
        "{t},{l},{h},{o},{c},{v}",
        "{t}000,{o},{c},{h},{l},{v}",
        "{t},{v},{c},{h},{l},{o}",
    ],
)
@pytest.mark.parametrize(("freq", "warnings"), [("D", []), ("W-MON", ["weekly"]), ("MS", ["monthly"])])
def test_klines_without_a_header(tmp_path, row, freq, warnings):
    table = stamped(market(40, freq=freq))
    table["end"] = table.t + (table.t.diff().shift(-1).ffill().astype(int) - 1)
    assert_reads(
        examine(save(tmp_path, lay_out(table, "", row)), Options()), table.c, "moves like one", *warnings
    )


def test_hourly_klines_are_called_intraday(tmp_path):
    file = save(tmp_path, lay_out(stamped(market(freq="h")), "", "{t}000,{o},{h},{l},{c},{v}"))
    with pytest.raises(ValueError, match="intraday"):
        examine(file, Options())


def test_time_stamps_that_a_spreadsheet_rounded(tmp_path):
    table = stamped(DAYS, unit=1000)
    with pytest.raises(ValueError, match="rounded its time stamps"):
        examine(save(tmp_path, lay_out(table, "time,close", "{t:.5E},{c}")), Options())
    assert_reads(examine(save(tmp_path, lay_out(table, "time,close", "{t:.8e},{c}")), Options()), DAYS.c)


STAMPS = ["{t}", "{t}000", "{s:%Y-%m-%dT%H:%M:%S%z}", "{u:%Y-%m-%d %H:%M}Z", "{u:%d.%m.%Y %H:%M:%S}"]


@pytest.mark.parametrize("stamp", [*STAMPS, "{s:%m/%d/%Y %I:%M %p}"])
@pytest.mark.parametrize(("zone", "hours"), [("America/New_York", -7), ("America/Chicago", -7)])
def test_bars_stamped_on_the_evening_before(tmp_path, stamp, zone, hours):
    file = save(tmp_path, lay_out(stamped(DAYS, hours, zone), "time,close", stamp + ",{c}"))
    assert_reads(examine(file, Options()), DAYS.c, "dated a day later.*timezone=")
    assert_reads(examine(file, Options(timezone=zone)), DAYS.c)


@pytest.mark.parametrize("stamp", [STAMPS[0], *STAMPS[3:]])
@pytest.mark.parametrize("zone", ["Asia/Tokyo", "Europe/London", "Asia/Kolkata", "Australia/Sydney"])
def test_local_midnight_written_in_utc(tmp_path, stamp, zone):
    file = save(tmp_path, lay_out(stamped(DAYS, 0, zone), "time,close", stamp + ",{c}"))
    assert "timezone=" in examine(file, Options()).warnings[0]
    assert_reads(examine(file, Options(timezone=zone.lower())), DAYS.c)


@pytest.mark.parametrize("stamp", [*STAMPS, "{iso}"])
@pytest.mark.parametrize(
    ("zone", "hours", "week"),
    [
        ("America/New_York", 16, "1111100"),
        ("America/New_York", 17, "1111111"),
        ("Europe/Berlin", 17.5, "1111100"),
        ("Asia/Jerusalem", 17.4, "1111001"),
    ],
)
def test_closing_times_stay_on_their_day(tmp_path, stamp, zone, hours, week):
    table = market(freq=pd.offsets.CustomBusinessDay(weekmask=week))
    file = save(tmp_path, lay_out(stamped(table, hours, zone), "time,close", stamp + ",{c}"))
    for options in (Options(), Options(timezone=zone)):
        assert examine(file, options).prices.index.equals(table.index)


def test_a_market_that_never_closes_has_no_weekdays_to_go_by(tmp_path):
    table = stamped(market(freq="D"), 0, "Asia/Shanghai")
    file = save(tmp_path, lay_out(table, "time,close", "{t}000,{c}"))
    assert_reads(examine(file, Options()), table.c.shift(-1, freq="D"), "16:00 UTC.* a day early.*timezone=")
    assert_reads(examine(file, Options(timezone="Asia/Shanghai")), table.c)


def in_eras(table):
    return table.assign(
        tw=table.index.year - 1911,
        th=table.index.year + 543,
        jp=[
            f"R{day.year - 2018}" if day >= pd.Timestamp("2019-05-01") else f"H{day.year - 1988}"
            for day in table.index
        ],
        month=[format_date(day, "MMM", "th") for day in table.index],
    )


@pytest.mark.parametrize(
    "date",
    [
        "{tw}/{d:%m/%d}",
        "{tw}{d:%m%d}",
        "民國{tw}年{d.month}月{d.day}日",
        "{tw}.{d.month}.{d.day}",
        "{d:%d/%m}/{th}",
        "{th}-{d:%m-%d}",
        "{th}{d:%m%d}",
        "{d.day} {month} {th}",
        "{jp}.{d.month}.{d.day}",
    ],
)
@pytest.mark.parametrize("start", ["2010-11-01", "2019-03-01", "2024-01-15"])
def test_years_of_other_eras(tmp_path, date, start):
    table = in_eras(market(start=start))
    for file in saved_again(tmp_path, lay_out(table, "日期,Volume,Close", date + ",{v},{c}")):
        assert_reads(examine(file, Options()), table.c)


def test_two_digit_years_that_fit_the_weekdays_of_two_eras(tmp_path):
    table = market(start="1997-03-03")  # 2008, the year 97 in Taiwan, has the same weekdays
    row = "{d:%y/%m/%d},{c}"
    assert_reads(examine(save(tmp_path, lay_out(table, "Date,Close", row)), Options()), table.c)
    with pytest.raises(ValueError, match=r"Taiwan's calendar.* 2008-03-03"):
        examine(save(tmp_path, lay_out(table, "日期,收盤價", row)), Options())


def test_prices_that_pass_for_years_are_left_alone(tmp_path):
    table = market(level=2550).assign(shares=[1100512] * 40 + [1100612] * 40)
    file = save(tmp_path, lay_out(table, "Shares,Date,Close", "{shares},{iso},{c}"))
    reading = examine(file, Options())
    assert_reads(reading, table.c)
    assert "Taiwan" not in reading.report()


@pytest.mark.parametrize(
    ("start", "date", "cause"),
    [
        ("2023-02-01", "{d:%d/%m}/66", "Thailand's calendar.* 2023-02-01"),
        ("2007-02-01", "96/{d:%m/%d}", "Taiwan's calendar.* 2007-02-01"),
        ("2023-02-01", "1402/{d:%m/%d}", "Persian or the Islamic calendar"),
        ("2023-02-01", "{d:%Y}W{n}", "'Date' holds cells such as '2023W40'"),
    ],
)
def test_dates_that_cannot_be_read_are_refused_with_the_cause(tmp_path, start, date, cause):
    with pytest.raises(ValueError, match=cause):
        examine(save(tmp_path, lay_out(market(start=start), "Date,Close", date + ",{c}")), Options())


@pytest.mark.parametrize("title", ["", "Index, 2023\n", "Updated,2024-01-05,1\n"])
@pytest.mark.parametrize("across", [True, False])
@pytest.mark.parametrize(
    ("label", "language"), [("MMM", "en"), ("LLLL", "pl"), ("MMM", "zh"), ("M", "en"), ("MMM y", "en")]
)
def test_a_grid_of_days_by_months_is_named(tmp_path, title, across, label, language):
    prices = market(255, "2023-01-02").c
    grid = prices.groupby([prices.index.day, prices.index.month]).first().unstack()
    grid.columns = [format_date(pd.Timestamp(2023, month, 1), label, language) for month in grid.columns]
    text = (grid if across else grid.T).to_csv(index_label="Day" if across else "Month", lineterminator="\n")
    for file in saved_again(tmp_path, title + text):
        with pytest.raises(ValueError, match=r"It is a grid.* two columns"):
            examine(file, Options())


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"timezone": "Tokyo"}, 'no time zone.* timezone="Asia/Tokyo"'),
        ({"timezone": 9}, "no time zone"),
        ({"encoding": "korean text"}, "no encoding"),
        ({"encoding": "hex"}, "no encoding"),
        ({"encoding": 949}, "no encoding"),
        ({"origin": "1970"}, "one of R, Stata"),
    ],
)
def test_unknown_option_values(option, message):
    with pytest.raises(ValueError, match=message):
        Options(**option)
