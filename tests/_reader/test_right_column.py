"""Headings that are missing, misplaced or unfamiliar must never give another column in silence."""

import numpy as np
import pytest

from garchlab.prices import Options, examine
from support.price_files import assert_reads, falling, lay_out, market, save, saved_again

DAYS = market()
SPLIT = falling(DAYS, 50, 1.3)


@pytest.mark.parametrize(
    ("header", "row", "delimiter", "column"),
    [
        ('"AAA","BBB","CCC"', '"{iso}",{x},{c},{y}', ",", "BBB"),
        ('"AAA" "BBB" "CCC"', '"{iso}" {x} {y} {c}', " ", "CCC"),
        ("AAA\tBBB", "{d:%d.%m.%Y}\t{c}\t{x}", "\t", "AAA"),
        ("LOW;NET;AAA", "{iso};{x};{c};{y}", ";", "NET"),
        ("EUR.USD,GBP.USD", "{iso},{x},{c}", ",", "GBP.USD"),
        ("AAA.Close,BBB.Close", "{iso},{x},{c}", ",", "BBB"),
        ("AAA.Open,AAA.High,AAA.Low,AAA.Close", "{iso},{o},{h},{l},{c}", ",", None),
        ("Eröffnung;Schluss;Volumen", "{iso};{o};{c};{v}", ";", None),
        ("Siku,Gold,Oil", "{n},{iso},{c},{x}", ",", "Gold"),
        ("Gold,Oil,Date", "{n},{x},{c},{iso}", ",", "Oil"),
        ("Date,Gold,Oil", "{iso},{iso},{c},{x}", ",", "Gold"),
        ("Symbol,Open,Close", "{iso},AAA,{o},{c}", ",", None),
        ("Date,High,Low,Close", "{iso},{h},{l},{c},{y}", ",", None),
        ("Siku,Close", "{iso},{c},final", ",", None),
    ],
)
def test_one_heading_too_few(tmp_path, header, row, delimiter, column):
    for file in saved_again(tmp_path, lay_out(DAYS, header, row), delimiter):
        assert_reads(examine(file, Options(column)), DAYS.c)


def test_r_s_own_quoting_settles_names_that_could_head_dates(tmp_path):
    for header in ('"Gold","Oil","Corn"', '"ORA","OIL","AIR"'):
        file = save(tmp_path, lay_out(DAYS, header, '"{iso}",{x},{c},{y}'))
        assert_reads(examine(file, Options("oil")), DAYS.c)
    file = save(tmp_path, lay_out(DAYS, '"Wide Index" "Fine Gold"', '"{iso}" {x} {c}'))
    assert_reads(examine(file, Options("Fine Gold")), DAYS.c)


@pytest.mark.parametrize(
    ("header", "row", "column"),
    [
        ("Gold,Oil,Corn", "{iso},{x},{c},{y}", "Oil"),
        ("ORA,BNP,AIR", "{iso},{x},{c},{y}", "BNP"),
        ("Date,Gold,Oil", "{iso},{c},{x},{y}", "Gold"),
        ("Day,Close,Volume", "{iso},{c},{x},{v}", None),
        ("Siku;Open;Close", "{iso};{o};{c};{v}", None),
    ],
)
def test_where_the_cells_do_not_show_which_heading_is_missing_it_warns(tmp_path, header, row, column):
    for file in saved_again(tmp_path, lay_out(DAYS, header, row), ";" if ";" in row else ","):
        assert_reads(examine(file, Options(column)), DAYS.c, "one heading fewer")


@pytest.mark.parametrize("header", ["AAA,BBB,CCC", '"Gold","BBB","Corn"'])
def test_a_heading_may_be_missing_where_the_last_asset_is_blank(tmp_path, header):
    file = save(tmp_path, lay_out(DAYS, header, "{iso},{x},{c},"))
    assert_reads(examine(file, Options("BBB")), DAYS.c, "one heading fewer")


def test_a_heading_is_missing_although_the_last_asset_starts_late(tmp_path):
    table = DAYS.assign(y=DAYS.y.astype(str).where(np.arange(80) > 60, ""))
    for file in saved_again(tmp_path, lay_out(table, "AAA,BBB,CCC", "{iso},{x},{c},{y}")):
        assert_reads(examine(file, Options("BBB")), DAYS.c)


@pytest.mark.parametrize(
    ("header", "row", "side", "taken"),
    [
        (",Date,Open,High,Low,Close,Volume", "{iso},{o},{h},{l},{c},{v},3", "right", "Low"),
        ("Date,Time,Open,High,Low,Close", "{iso},{o},{h},{l},{c},{v}", "right", "Low"),
        ("Date,Open,High,Low,Close,Volume", "{iso},1,{o},{h},{l},{c}", "left", "Volume"),
        ("Datum,Nr,Schluss,Hoch,Tief,Umsatz", "{iso},{c},{h},{l},{v},{x}", "right", "Nr"),
        ("Date,Name,Open,High,Low,Close,Adj Close", "{iso},{o},{h},{l},{c},{c},{v}", "right", "Close"),
        ("日付,時刻,始値,高値,安値,終値", "{iso},{o},{h},{l},{c},{v}", "right", "安値"),
        ("Date,A,B,Open,High,Low,Close", "{iso},{o},{h},{l},{c},{v},7", "two columns", "High"),
        ("Date,Open,High,Low,Close,Volume", "{iso},AAA,{o},{h},{l},{c},{v}", "left", "Volume"),
        (",Date,Close,Volume", "{iso},{c},{v},2", "right", "Date"),
    ],
)
@pytest.mark.parametrize("length", [12, 80])
def test_shifted_headings(tmp_path, header, row, side, taken, length):
    table = DAYS[-length:]
    for file in saved_again(tmp_path, lay_out(table[::-1], header, row)):
        assert_reads(examine(file, Options()), table.c, f'{side}.*column="{taken}"')


def test_a_column_named_under_shifted_headings_is_given_with_a_warning(tmp_path):
    file = save(tmp_path, lay_out(DAYS, "Date,Time,Open,High,Low,Close", "{iso},{o},{h},{l},{c},{x}"))
    assert_reads(examine(file, Options("Close")), DAYS.x, 'use column="Low"')
    assert_reads(examine(file, Options("Low")), DAYS.c)


def test_a_close_outside_its_range_for_no_clear_reason(tmp_path):
    file = save(tmp_path, lay_out(DAYS, "Date,High,Low,Close", "{iso},{h},{l},{x}"))
    assert_reads(examine(file, Options()), DAYS.x, "does not lie between 'Low' and 'High'")


@pytest.mark.parametrize(
    ("header", "row", "column"),
    [
        ("Date,Open,High,Low,Close", "{iso},{o},{h},{l},{a}", None),
        ("Date,Open,High,Low,Close,Adj Close", "{iso},{o},{h},{l},{c},{a}", None),
        ("Date,Open,High,Low,Close", "{iso},{o},{l},{h},{a}", None),
        ("Date,Open,High,Low,Close", "{iso},0,0,0,{a}", None),
        ("Date,HIGH,LOW,AAA", "{iso},{x},{y},{a}", "AAA"),
        (",High,High,Low,Low,Close,Close\n,A,B,A,B,A,B", "{iso},{x},{h},{y},{l},{y},{a}", "B"),
    ],
)
def test_an_adjusted_close_may_lie_outside_the_unadjusted_range(tmp_path, header, row, column):
    assert_reads(examine(save(tmp_path, lay_out(SPLIT, header, row)), Options(column)), SPLIT.a)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("日期,收盘价,前复权收盘价", "gbk"),
        ("交易日期,收盘价(不复权),收盘价(后复权)", "utf-8"),
        ("日期,收盘,前复权", "gbk"),
        ("日期,收盤價,收盤價(前復權)", "big5"),
        ("日期,收盤價,還原收盤價", "big5"),
        ("trade_date,close,close_qfq", "ascii"),
        ("日付,調整前終値,調整後終値", "cp932"),
        ("일자,종가,수정주가", "cp949"),
        ("Date,Close,Close (forward adjusted)", "ascii"),
        ("Date,Close,AdjustmentClose", "ascii"),
    ],
)
def test_the_adjusted_close_is_preferred(tmp_path, header, encoding):
    file = save(tmp_path, lay_out(SPLIT, header, "{iso},{c},{a}"), encoding)
    assert_reads(examine(file, Options()), SPLIT.a)


@pytest.mark.parametrize("heading", ["Foo", "前向价", "Pre-event close"])
@pytest.mark.parametrize("scale", [1, 1.3, 17])
def test_an_adjusted_close_under_any_heading_is_pointed_out(tmp_path, heading, scale):
    table = SPLIT.assign(a=(SPLIT.a * scale).round(2))
    reading = examine(save(tmp_path, lay_out(table, f"Date,Close,{heading}", "{iso},{c},{a}")), Options())
    assert_reads(reading, table.c, f'column="{heading}"')


@pytest.mark.parametrize(
    ("header", "row", "asset"),
    [
        ("Stkcd,Trddt,Clsprc,Adjprcnd,Adjprcwd", "1,{iso},{x},{x},{x}\n2,{iso},{c},{y},{a}", "2"),
        (
            "Stkcd,Trddt,Clsprc,Adjprcwd\n证券代码,交易日期,日收盘价,再投资的收盘价\n无,无,元,无",
            "11,{iso},{x},{x}\n12,{iso},{c},{a}",
            "12",
        ),
        ("date,symbol,close,adjusted", "{iso},A,{x},{x}\n{iso},B,{c},{a}", "B"),
        ("证券代码,交易日期,收盘价,前复权收盘价", "600001,{iso},{x},{x}\n600002,{iso},{c},{a}", "600002"),
        (
            "S_INFO_WINDCODE,TRADE_DT,S_DQ_CLOSE,S_DQ_ADJCLOSE",
            "1.SZ,{d:%Y%m%d},{x},{x}\n2.SZ,{d:%Y%m%d},{c},{a}",
            "2.SZ",
        ),
        (
            "Date,Ticker,Field,Value",
            "{iso},A,Adj Close,{x}\n{iso},B,Close,{c}\n{iso},B,Adj Close,{a}",
            "B Adj Close",
        ),
    ],
)
def test_the_adjusted_close_of_one_stacked_asset(tmp_path, header, row, asset):
    for file in saved_again(tmp_path, lay_out(SPLIT, header, row)):
        assert_reads(examine(file, Options(asset)), SPLIT.a)


def test_questions_about_a_stacked_asset_s_columns_spell_the_asset_too(tmp_path):
    rows = "A,{iso},{x},{x},{x},{x},{x}\nB,{iso},{o},{h},{l},{c},{a}"
    file = save(tmp_path, lay_out(SPLIT, "Id,Date,Pa,Pb,Pc,Pd,Pe", rows))
    with pytest.raises(ValueError, match='take it with --column "B Pe"'):
        examine(file, Options("B", command_line=True))
    assert_reads(examine(file, Options("B Pe")), SPLIT.a)
    file = save(tmp_path, lay_out(SPLIT, "Id,Date,Clspx,Adjpx", "A,{iso},{x},{x}\nB,{iso},{c},{a}"))
    with pytest.raises(ValueError, match='as in column="B Adjpx"'):
        examine(file, Options("B"))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("기준일,살때,팔때", "cp949"),
        ("날,금시세,은시세", "cp949"),
        ("当天,黄金,白银", "gbk"),
        ("當天,黃金,白銀", "big5"),
        ("基準日,ドル,ユーロ", "cp932"),
        ("День,Золото,Серебро", "cp1251"),
        ("วันที่,ทองคำ,เงิน", "cp874"),
        ("Jour,Blé,Maïs", "cp1252"),
    ],
)
def test_code_pages_without_a_known_word_for_a_close(tmp_path, names, encoding):
    file = save(tmp_path, lay_out(DAYS, names, "{iso},{x},{c}"), encoding)
    _, first, second = names.split(",")
    with pytest.raises(ValueError, match=f"{first}.*, {second}"):
        examine(file, Options())
    assert_reads(examine(file, Options(second)), DAYS.c)


def test_a_code_page_that_is_guessed_wrongly_can_be_named(tmp_path):
    file = save(tmp_path, lay_out(DAYS, "Date,Ոսկի,Արծաթ", "{iso},{x},{c}"), "gb18030")
    with pytest.raises(ValueError, match=r"a guess.* encoding="):
        examine(file, Options())
    assert_reads(examine(file, Options("Արծաթ", encoding="gb18030")), DAYS.c)
    with pytest.raises(ValueError, match=r"not valid utf-8 text\. Name another encoding"):
        examine(file, Options(encoding="utf-8"))


def test_a_choice_among_garbled_headings_is_not_made_in_silence(tmp_path):
    file = save(tmp_path, lay_out(DAYS, "Date,±Õé,Õé", "{iso},{x},{c}"), "cp1252")
    assert_reads(examine(file, Options()), DAYS.c, "a guess.* encoding=")
    assert_reads(examine(file, Options(encoding="cp1252")), DAYS.c)
