"""A known series, written in a random combination of forms, reads back exactly."""

import csv
import datetime as dt
import io
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest
from babel.dates import format_date
from babel.numbers import format_decimal
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from garchlab.prices import Options, examine

pytestmark = pytest.mark.slow

# Locale: its headings for date, open and close, and its Windows code page.
COUNTRIES = {
    "en_US": ("Date", "Open", "Close", "cp1252"),
    "en_IN": ("Date", "Prev Close", "Close Price", "cp1252"),
    "de_DE": ("Datum", "Eröffnung", "Schlusskurs", "cp1252"),
    "de_CH": ("Datum", "Vortag", "Schluss", "cp1252"),
    "fr_FR": ("Date", "Ouverture", "Clôture", "cp1252"),
    "es_ES": ("Fecha", "Apertura", "Último", "cp1252"),
    "pt_BR": ("Data", "Abertura", "Fechamento", "cp1252"),
    "it_IT": ("Data", "Apertura", "Chiusura", "cp1252"),
    "nl_NL": ("Datum", "Opening", "Slot", "cp1252"),
    "sv_SE": ("Datum", "Öppningskurs", "Stängningskurs", "cp1252"),
    "fi_FI": ("Päivä", "Avaus", "Päätös", "cp1252"),
    "pl_PL": ("Data", "Otwarcie", "Zamknięcie", "cp1250"),
    "cs_CZ": ("Datum", "Otevření", "Závěr", "cp1250"),
    "hu_HU": ("Dátum", "Nyitó", "Záró", "cp1250"),
    "tr_TR": ("Tarih", "Açılış", "Kapanış", "cp1254"),
    "el_GR": ("Ημερομηνία", "Άνοιγμα", "Κλείσιμο", "cp1253"),
    "ru_RU": ("Дата", "Открытие", "Закрытие", "cp1251"),
}
DATE_FORMS = [
    "short",
    "medium",
    "long",
    "full",
    "yyyyMMdd",
    "yyyy-MM-dd' 23:30:00-05:00'",
    "dd-MMM-yy",
    "serial",
]


def write_date(day, form, locale):
    return str((day - dt.date(1899, 12, 30)).days) if form == "serial" else format_date(day, form, locale)


# Shrinking so many draws takes minutes.
@settings(max_examples=80, phases=[Phase.generate])
@given(st.data())
def test_round_trip(tmp_path_factory, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    rng = np.random.default_rng(data.draw(st.integers(0, 1000)))
    locale, date_form = pick(*COUNTRIES), pick(*DATE_FORMS)
    *headings, code_page = COUNTRIES[locale]
    days = pd.bdate_range(data.draw(st.dates(dt.date(1985, 1, 1), dt.date(2024, 1, 1))), periods=45).date
    walk = pick(0.5, 41.3, 990, 250_000) * np.exp(rng.normal(0, 0.01, len(days)).cumsum())
    closes = [Decimal(f"{value:.2f}") for value in walk]
    pattern = pick("0.00", "#,##0.00", "#,##0.0000", "#,##0.##")
    money = pick("{}", "${}", "{} €", "{} CHF")

    def write_number(value):
        return money.format(format_decimal(value, pattern, locale))

    rows = [
        [write_date(day, date_form, locale), write_number(2 * close), write_number(close)]
        for day, close in zip(days, closes, strict=True)
    ]
    holidays = data.draw(st.sets(st.integers(0, len(days) - 1), max_size=3))
    for number in holidays:
        rows[number][1:] = [pick("", "null", ".", "N/A", "-")] * 2
    rows = pick(rows, rows[::-1], [rows[number] for number in rng.permutation(len(rows))])
    order = pick((0, 1, 2), (0, 2, 1), (2, 0, 1), (0, 2))
    header = [headings] if len(order) == 3 else pick([headings], [])
    rows = [[row[at] for at in order] + pick([], [""]) for row in header + rows]
    rows.insert(data.draw(st.integers(2, len(rows))), [])
    title = (
        pick([], [["Price history, 2024"], []], [["From", "2024-01-02"], ["High", "12"], []])
        if header
        else []
    )
    rows = title + rows + pick([], [["Source: an exchange"]])

    file = tmp_path_factory.getbasetemp() / "round trip"
    encoding = pick("utf-8", "utf-8-sig", "utf-16", code_page, "workbook")
    if encoding == "workbook":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(file)
    else:
        delimiter, text = pick(",", ";", "\t"), io.StringIO()
        text.write(pick("", f"sep={delimiter}\n"))
        quoting, ending = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), pick("\n", "\r\n")
        csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending).writerows(rows)
        file.write_bytes(text.getvalue().replace("\u202f", "\u00a0").encode(encoding))

    prices = examine(file, Options()).prices
    kept = [number for number in range(len(days)) if number not in holidays]
    assert prices.index.date.tolist() == [days[number] for number in kept]
    assert prices.tolist() == [float(closes[number]) for number in kept]


CELLS = ["Date", "Close", "Open", "id", "A", "", "2024-01-02", "2024-01-03", "13/01/24", "45293", "45294"]
CELLS += ["1", "2.5", "1,234", "-3", "0", "1e999", "5%", "null", '"', "²", "1 Jan 2024", "20240104"]


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=7), st.sampled_from(",; "))
def test_any_jumble_gives_valid_prices_or_a_message(tmp_path_factory, rows, delimiter):
    file = tmp_path_factory.getbasetemp() / "jumble.csv"
    file.write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
    try:
        prices = examine(file, Options()).prices
    except ValueError as error:
        # Our messages are sentences. A slip inside the reader would give one of Python's fragments.
        assert str(error).endswith(".")
    else:
        assert prices.index.is_unique and prices.index.is_monotonic_increasing
        assert (prices > 0).all() and np.isfinite(prices).all()
