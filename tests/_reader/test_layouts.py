"""Made-up numbers in the layouts of many sources. Each file must give back the closes written into it."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from garchlab.prices import Options, examine

DAYS = pd.bdate_range("2024-02-19", periods=30)
_rng = np.random.default_rng(5)
CLOSE = (1200 * np.exp(np.cumsum(_rng.normal(0, 0.015, 30)))).round(2)
PREVIOUS = np.r_[1200, CLOSE[:-1]]
OPEN = (PREVIOUS * np.exp(_rng.normal(0, 0.003, 30))).round(2)
HIGH, LOW = (np.maximum(OPEN, CLOSE) + 3.21).round(2), (np.minimum(OPEN, CLOSE) - 2.34).round(2)
VOLUME = _rng.integers(100_000, 900_000, 30)


class Number(float):
    """Adds the formats `eu` (1234,50), `de` (1.234,50), `fr` (1 234,50) and `ch` (1'234.50)."""

    def __format__(self, style):
        marks = {"eu": ("", ","), "de": (".", ","), "fr": ("\u00a0", ","), "ch": ("'", "."), "": ("", ".")}
        if style not in marks:
            return format(float(self), style)
        return f"{float(self):,.2f}".translate({44: marks[style][0], 46: marks[style][1]})


def write(folder, header, row, footer="", encoding="utf-8"):
    lines = []
    for n, day in enumerate(DAYS):
        numbers = {"o": OPEN, "h": HIGH, "l": LOW, "c": CLOSE, "p": PREVIOUS, "x": 2 * CLOSE + 1}
        fields = {name: Number(values[n]) for name, values in numbers.items()}
        fields |= {
            "d": day,
            "iso": f"{day:%Y-%m-%d}",
            "n": n + 1,
            "v": VOLUME[n],
            "later": day + dt.timedelta(2),
        }
        fields |= {"unix": int(day.timestamp()), "serial": (day - pd.Timestamp("1899-12-30")).days}
        fields |= {"r": Number(100 * (CLOSE[n] / PREVIOUS[n] - 1))}
        lines.append(row.format(**fields))
    file = folder / "download.csv"
    file.write_bytes("\n".join(filter(None, [header, *lines, footer])).encode(encoding))
    return file


def assert_closes(reading):
    assert reading.prices.index.tolist() == DAYS.tolist()
    assert reading.prices.tolist() == CLOSE.tolist()


CLEAR = {
    "spreadsheet function": ("Date,Close", "{d.month}/{d.day}/{d.year} 16:00:00,{c}"),
    "danish time": ("Date;Close", "{d:%d/%m/%Y} 16.00.00;{c:eu}"),
    "padded cells": ("Date, Open, High, Low, Close", "{d:%m/%d/%y}, {o}, {h}, {l}, {c}"),
    "quoted thousands": ("Date,Open,Close,Volume", '{d:%m/%d/%Y},"{o:,.2f}","{c:,.2f}","{v:,}"'),
    "unnamed last column": (
        '"Historical Data"\n"From 2024-02-19 to 2024-03-29"\nXX0000000001\nDate;Open;High;Low;Last;Close;Turnover',
        "{d:%d/%m/%Y};{o};{h};{l};{x};{c};{v};{o}",
    ),
    "french": (
        "date\touv\thaut\tbas\tclot\tvol\tdevise\t",
        "{d:%d/%m/%Y} 00:00\t{o}\t{h}\t{l}\t{c}\t{v}\tEUR\t",
    ),
    "french adjusted": (
        "Date;Cours de clôture;Cours de clôture ajusté;Veille",
        "{iso};{x:fr};{c:fr} €;{p:fr}",
    ),
    "german": ("Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke", "{d:%d.%m.%y};{o:de};{h:de};{l:de};{c:de};"),
    "german units": (
        "Datum;Vortag;Eröffnung;Schluss;Tageshoch",
        "{d:%d.%m.%Y};{p:de};{o:de};{c:de} EUR;{h:de}",
    ),
    "swiss": ("Datum;Schlusskurs;Volumen", "{d:%d.%m.%Y};CHF {c:ch};{v}"),
    "italian": ("Data;Apertura;Ultimo;Var. %", "{d:%d/%m/%y};{o:de};{c:de};{r:eu}%"),
    "spanish": (
        "Fecha;Cierre;Referencia;Volumen;Último;Medio",
        "{d:%d/%m/%Y};{c:de};{p:de};{v};{x:de};{o:de}",
    ),
    "portuguese": ("Data;Fech. anterior;Fechamento", "{d:%d/%m/%Y};R$ {p:de};R$ {c:de}"),
    "dutch": ("Datum;Openingskoers;Slotkoers", "{d:%d-%m-%Y};{o:eu};{c:eu}"),
    "finnish": ("Päivämäärä;Avauskurssi;Päätöskurssi", "{d.day}.{d.month}.{d.year};{o:fr};{c:fr}"),
    "hungarian": ("Dátum;Nyitó ár;Záró ár", "{d:%Y. %m. %d.};{o:fr};{c:fr} Ft"),
    "polish": (
        "Data;Nazwa;ISIN;Waluta;Kurs otwarcia;Kurs max;Kurs zamknięcia;Zmiana;Cena nominalna",
        "{iso};ABC;PL0000000001;PLN;{o:eu};{h:eu};{c:eu};{r:eu};0",
    ),
    "czech": ("Datum;Závěrečný kurz;Změna", "{d.day}. {d.month}. {d.year};{c:fr} Kč;{r:eu}"),
    "greek": ("Ημερομηνία;Άνοιγμα;Κλείσιμο", "{d:%d/%m/%Y};{o:de};{c:de}"),
    "russian": ("Дата;Цена открытия;Цена закрытия", "{d:%d.%m.%Y};{o:fr};{c:fr}"),
    "japanese": ("日付,始値,終値,前日比,調整後終値", "{d:%Y}年{d.month}月{d.day}日,{o},{x},{r},{c}"),
    "chinese": ("日期,股票代码,前收盘,收盘价,涨跌幅", "{iso},'000001,{p},{c},{r}"),
    "korean": ("날짜,시가,종가", "{d:%Y}년 {d:%m}월 {d:%d}일,{o},{c}"),
    "angle brackets": ("<TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<CLOSE>", "ABC;D;{d:%y%m%d};000000;{o};{c}"),
    "turnover called value": (
        "history\n\nBOARDID;TRADEDATE;SECID;VALUE;OPEN;LEGALCLOSEPRICE;WAPRICE;CLOSE",
        "TQ;{iso};ABC;{v};{o};{x};{h};{c}",
    ),
    "previous close first": (
        '"Date ","series ","OPEN ","PREV. CLOSE ","ltp ","close ","vwap ","52W H ","VALUE "',
        '"{d:%d-%b-%Y}","EQ","{o:,.2f}","{p:,.2f}","{x:,.2f}","{c:,.2f}","{h}","2,000.00","1,23,456.70"',
    ),
    "expiry date": ("Symbol,Expiry,Date,Open,Close,Settle Price", "ABC,25-Apr-2024,{d:%d-%b-%Y},{o},{c},{x}"),
    "settlement date": ("Trade date,Value date,Close", "{iso},{later:%Y-%m-%d},{c}"),
    "notes under the header": (
        ";AB.D.USD;AB.D.USD_FLAGS\n;Referenzkurs / 1 EUR = ... USD;\nDezimalstellen;4;\nEinheit;USD;\n"
        "Stand vom;29.03.2024 16:01:02 Uhr;",
        "{iso};{c:eu};",
        '2024-03-30;.;Kein Wert vorhanden\n"";Bemerkung: Stand 2024',
    ),
    "one code": ("DATE,ABCDUSS", "{d:%d %b %Y},{c}"),
    "cube": ('"Cube";"abc"\n"Published";"2024-04-01 14:30"\n\n"Date";"D0";"Value"', '"{iso}";"EUR1";"{c}"'),
    "swedish": ("Datum;Grupp;Serie;Värde", "{iso};Valutor;1 EUR;{c:eu}"),
    "two date columns": ('"DATE","TIME PERIOD","US dollar/Euro (A.D.USD)"', '"{iso}","{d:%d %b %Y}","{c}"'),
    "sdmx": ("KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT", "A.D,D,{iso},{c},A,4,0"),
    "unix seconds": ("time,open,high,low,close,Volume MA", "{unix},{o},{h},{l},{c},{v}"),
    "unix milliseconds": ("open_time,open,close,close_time", "{unix}000,{o},{c},{unix}999"),
    "unix beside dates": (
        "A title\nunix,date,symbol,open,close,Volume BTC",
        "{unix},{iso},BTC/USD,{o},{c},{v}",
    ),
    "zulu times": (
        "timeOpen;timeClose;name;open;close;marketCap",
        '"{iso}T00:00:00.000Z";"{iso}T23:59:59.999Z";"2781";{o};{c};{v}',
    ),
    "eastern offset": ("Date,Close", "{iso} 00:00:00+09:00,{c}"),
    "serials": ("Exported,2024-04-01\nDate,Close", "{serial},{c}"),
    "serials without a header": ("", "{serial};{c:eu}"),
    "padded with nulls": ("Date,Close\0\0", "{iso},{c}\0"),
    "called asset": ("Date,Asset 1", "{iso},{c}"),
    "no header": ("", "{iso},{c}"),
    "name and code rows": (
        "Start,19/02/2024\nName,ABC - PRICE INDEX\nCode,ABC(PI)\nCURRENCY,E",
        "{d:%d/%m/%Y},{c}",
    ),
    "camel case": (
        "date,close,adjClose,adjHigh,adjVolume,divCash,splitFactor",
        "{iso},{x},{c},{h},{v},0.0,1.0",
    ),
    "split-adjusted": ("Date,Close,Split-adjusted close,Adjustment factor", "{iso},{x},{c},0.5"),
    "unadjusted": ("Date,Unadjusted close,Close", "{iso},{x},{c}"),
    "numbered headings": ("date,1. open,4. close,5. adjusted close,6. volume", "{iso},{o},{x},{c},{v}"),
    "pasted with tooltips": (
        "Date\tOpen\tClose Closing price, corrected for splits only.\tAdj Close Corrected for dividends too.",
        "{d:%b} {d.day}, {d.year}\t{o:,.2f}\t{x:,.2f}\t{c:,.2f}",
        "Mar 1, 2024\t0.24 Dividend",
    ),
    "r write.csv": ('"","Index","ABC.Open","ABC.Close","ABC.Adjusted"', '"{n}",{iso},{o},{x},{c}'),
    "r write.table": ('"ABC.Open" "ABC.Close" "ABC.Volume"', '"{iso}" {o} {c} {v}'),
    "r row numbers": ('"Date";"Open";"Close"', '"{n}";{iso};{o:eu};{c:eu}'),
    "pandas index": (",Date,DAX", "{n},{iso},{c}"),
    "pandas series": (",0", "{iso},{c}"),
    "ticker above field": ("Ticker,ABC,ABC\nPrice,Open,Close\nDate,,", "{iso},{o},{c}"),
    "fund": ("As Of,NAV per Share,Shares Outstanding,Ex-Dividends", '"{d:%b %d, %Y}",{c},{v},--'),
    "long name": ("Date,Dow Jones Industrial Average", "{iso},{c}"),
    "name beside returns": ("Date,DAX,Return", "{iso},{c},{r}"),
    "price before date": ("Close|Date", "{c}|{d:%A, %d %B %Y}"),
    "lined up": ("Daily prices\nDATE          VALUE", "{iso}    {c}"),
    "spaces and decimal commas": ("Datum Schluss", "{d:%d.%m.%Y} {c:eu}"),
    "three date columns": ("Year,Month,Day,Close", "{d.year},{d.month},{d.day},{c}"),
    "packed in one cell": ('"Date,Open,Close"', '"{iso},""{o:,.2f}"",""{c:,.2f}"""'),
    "padded with semicolons": ("Date,Close;;", "{iso},{c};;"),
    "footer": ("Date;Close", "{iso};{c:eu}", "Average;1,234.5\nSource: a bank, 2024"),
    "previous close unlabelled": ("Date,Close,Foo", "{iso},{c},{p}"),
    "settlement date first": ("Settlement Date,Trade Date,Close", "{later:%Y-%m-%d},{iso},{c}"),
    "both dates last": ("Close,Value date,Date", "{c},{later:%Y-%m-%d},{iso}"),
    "word before the time": ("Date;Close", "{d:%d.%m.%Y} kl. 16.00.00;{c:eu}"),
    "korean afternoon": ("Date,Close", "{d.year}. {d.month}. {d.day} 오후 3:30:00,{c}"),
    "ddmmyyyy without a header": ("", "{d:%d%m%Y};USD;{c:eu}"),
    "total return index": ("Date,ABC 500 Total Return,Daily change %", "{iso},{c},{r}"),
    "size in a name": ("Date,WORLD Standard (Large+Mid Cap)", "{iso},{c}"),
    "two kinds of adjustment": (
        "Date\tClose Adjusted for splits.\tAdj Close Adjusted for splits and dividends or capital gains.",
        "{iso}\t{x}\t{c}",
    ),
    "abbreviated adjective": ("Datum;Schlusskurs;Ber. Schlusskurs", "{iso};{x:eu};{c:eu}"),
    "adjusted above close": (",Unadjusted,,Adjusted,\nDate,Open,Close,Open,Close", "{iso},{o},{x},{o},{c}"),
    "previous above close": (",Previous,Today\nDate,Close,Close", "{iso},{p},{c}"),
    "fund with its size": ("Data;Valore quota;Patrimonio", "{iso};{c:eu};{v}"),
    "fund with dealing prices": ("Net Asset Value;Repurchase Price;Sale Price;Date", "{c};{l};{h};{iso}"),
}


@pytest.mark.parametrize("layout", CLEAR)
def test_clear_layouts_need_no_option(tmp_path, layout):
    reading = examine(write(tmp_path, *CLEAR[layout]), Options())
    assert_closes(reading)
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("layout", "encoding"),
    [
        ("french adjusted", "cp1252"),
        ("finnish", "mac_roman"),
        ("polish", "cp1250"),
        ("czech", "cp1250"),
        ("russian", "cp1251"),
        ("greek", "cp1253"),
        ("japanese", "cp932"),
        ("chinese", "gbk"),
        ("korean", "cp949"),
        ("german units", "utf-16-be"),
    ],
)
def test_code_pages(tmp_path, layout, encoding):
    assert_closes(examine(write(tmp_path, *CLEAR[layout], encoding=encoding), Options()))


@pytest.mark.parametrize(
    ("header", "row", "taken"),
    [
        ("", "{d:%Y.%m.%d},00:00,{o},{h},{l},{c},{v}", "column 6"),
        ("", "{unix}000,{o},{h},{l},{c},{v},{unix}999,{v}.5,12", "column 5"),
        ("", "XX01;{d:%d/%m/%y};{c};{o};{h};{l};{v}", "column 3"),
        ("Siku,Foo price,Bar price,Baz price,Qux price", "{iso},{o},{h},{l},{c}", 'column "Qux price"'),
        ("Siku,Kufunga,Kufungua,Juu,Chini", "{iso},{c},{o},{h},{l}", 'column "Kufunga"'),
    ],
)
def test_the_numbers_show_the_close_where_headings_do_not(tmp_path, header, row, taken):
    reading = examine(write(tmp_path, header, row), Options())
    assert_closes(reading)
    assert reading.column == taken
    assert "moves like one" in reading.warnings[0]


DOUBTFUL = {
    "wide": ("Date,ABC,XYZ", "{iso},{x},{c}", "ABC, XYZ", "xyz"),
    "ticker like a heading": ("Date,ABC,LOW", "{iso},{x},{c}", "ABC, LOW", "LOW"),
    "ticker like a change": ("Date,ABC,NET", "{iso},{x},{c}", "ABC, NET", "NET"),
    "ticker like a close": ("Date,ABC,XYZ,SON", "{iso},{x},{c},{o}", "ABC, XYZ, SON", "XYZ"),
    "ticker like an adjusted close": ("Date,ADJ,XYZ", "{iso},{x},{c}", "ADJ, XYZ", "XYZ"),
    "tickers like a fund's headings": (
        "Date,ABC,LOW,OPEN,NAV,XYZ",
        "{iso},{x},{l},{o},{h},{c}",
        "NAV",
        "XYZ",
    ),
    "only tickers like headings": ("Price,Close,Close\nTicker,LOW,NET", "{iso},{x},{c}", "LOW, NET", "NET"),
    "part of a long name": (
        "Date,Texas Spot Price,Europe Brent Spot Price",
        "{iso},{x},{c}",
        "Texas",
        "Brent",
    ),
    "unit before a currency": ("Datum|1 EUR|100 JPY", "{iso}|{x:eu}|{c:eu}", "1 EUR, 100 JPY", "JPY"),
    "codes below sources": ("Source,Foo,Bar\nSeries ID,ABC,XYZ", "{iso},{x},{c}", "ABC, XYZ", "XYZ"),
    "stacked with codes": ("CUR;DECIMALS;DATE;OBS_VALUE", "A;2;{iso};{x}\nB;4;{iso};{c}", "A, B", "B"),
    "firm called close": ("Date,Close Brothers,Barclays", "{iso},{x},{c}", "Barclays", "Barclays"),
    "one named price": ("Date,Gold price,Silver", "{iso},{x},{c}", "Gold price, Silver", "Silver"),
    "numeric tickers": ("date,7203,6758", "{iso},{x},{c}", "7203, 6758", 6758),
    "prefixed": ("Date,A.Close,A.Adjusted,B.Close,B.Adjusted", "{iso},{o},{h},{x},{c}", "B.Adjusted", "B"),
    "merged tickers": (",ABC,,XYZ,\nDate,Open,Close,Open,Close", "{iso},{o},{x},{o},{c}", "ABC, XYZ", "XYZ"),
    "asset and field": (",Close,Close,Open,Open\n,A,B,A,B", "{iso},{x},{o},{h},{c}", "A, B", "B Open"),
    "field in a title": ("Field,Close\nDate,ABC,XYZ", "{iso},{x},{c}", "ABC, XYZ", "XYZ"),
    "own dates": (
        "ABC,,,XYZ,\nDate,PX_LAST,,Date,PX_LAST",
        "{later:%Y-%m-%d},{x},,{iso},{c}",
        "ABC, XYZ",
        "XYZ",
    ),
    "two currencies": ("Date,Close (EUR),Close (USD)", "{iso},{x},{c}", "Close (USD)", "USD"),
    "same heading twice": ("Date,Close,Close", "{iso},{x},{c}", "column 2, column 3", "column 3"),
    "bid and ask": ("Datum;Geld;Brief", "{iso};{c:eu};{x:eu}", "Geld, Brief", "Geld"),
    "only an open": ("Date,Open,Volume", "{iso},{c},{v}", "Open, Volume", "Open"),
    "only a previous close": ("Date,Previous Close", "{iso},{c}", "Previous Close", "previous close"),
    "close is yesterday's": ("Date,Last,Close", "{iso},{c},{p}", "previous close", "Last"),
    "unknown adjective": ("Date,Close,Foo close", "{iso},{x},{c}", "Close, Foo close", "Foo close"),
    "fifth price": ("", "{iso},{o},{h},{l},{c},{x}", "column 5, column 6", 5),
    "stacked": ("date,open,close,Name", "{iso},{o},{x},A\n{iso},{o},{c},B", "Name: A, B", "B"),
    "stacked, with a field": ("date,open,close,Name", "{iso},{o},{x},A\n{iso},{c},{x},B", "A, B", "B open"),
    "stacked by number": ("key,date,prc", "11,{d:%Y%m%d},{x}\n12,{d:%Y%m%d},{c}", "key: 11, 12", 12),
    "stacked with an alias": ("PERMNO,date,TICKER,PRC", "1,{iso},A,{x}\n2,{iso},B,{c}", "PERMNO: 1, 2", "B"),
    "stacked by unit": (
        "Datum;Serie;Värde",
        "{iso};1 EUR;{x:eu}\n{iso};100 JPY;{c:eu}",
        "1 EUR, 100 JPY",
        "100 JPY",
    ),
    "stacked by two": (
        "Date;D0;D1;Value",
        "{iso};M0;EUR;{x}\n{iso};M1;EUR;{c}\n{iso};M0;USD;{o}\n{iso};M1;USD;{h}",
        "M0 EUR, M1 EUR",
        "M1 EUR",
    ),
}


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_doubtful_layouts_ask_and_then_read(tmp_path, layout):
    header, row, listed, choice = DOUBTFUL[layout]
    file = write(tmp_path, header, row)
    with pytest.raises(ValueError, match="column=") as error:
        examine(file, Options())
    assert listed in str(error.value)
    assert_closes(examine(file, Options(column=choice)))


def test_a_header_that_changes_midway_keeps_each_series_together(tmp_path):
    before = [f"{day:%d.%m.%Y}|1,5|{close}|7,5|2,5" for day, close in zip(DAYS[:20], CLOSE, strict=False)]
    after = [f"{day:%d.%m.%Y}|1,5|900|{close}|2,5" for day, close in zip(DAYS[20:], CLOSE[20:], strict=True)]
    lines = ["Datum|1 AUD|1 EUR|1 HRK|1 USD", *before, "Datum|1 AUD|1 BGN|1 EUR|1 USD", *after]
    file = tmp_path / "rates.txt"
    file.write_text("\n".join(lines), encoding="utf-8")
    assert_closes(examine(file, Options(column="1 EUR")))
    assert examine(file, Options(column="BGN")).prices.index.tolist() == DAYS[20:].tolist()


def test_part_of_a_heading_does_not_choose_another_field(tmp_path):
    with pytest.raises(ValueError, match="no column 'Close'"):
        examine(write(tmp_path, "Date,Previous Close,Last", "{iso},{p},{c}"), Options(column="Close"))


def test_the_code_page_is_the_one_that_spells_the_heading(tmp_path):
    file = write(tmp_path, "Data;Kurs zamknięcia", "{iso};{c:eu}", encoding="cp1250")
    assert examine(file, Options()).column == 'column "Kurs zamknięcia"'
