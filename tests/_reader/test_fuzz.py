"""Any bytes give valid prices or a ValueError that is a sentence of ours. The damage is seeded."""

import random
import re
import warnings

import numpy as np
import pandas as pd
import pytest

from garchlab.prices import Options, examine
from support.price_files import falling, lay_out, market

TABLE = falling(market(24), 12, 2).assign(
    t=lambda table: (table.index - pd.Timestamp("1970-01-01")).days,
    s=lambda table: 86_400 * table.t - 7200,
    r=lambda table: table.a.pct_change().round(5),
)
FILES = [
    lay_out(TABLE, header, row)
    for header, row in [
        ("Date,Open,High,Low,Close,Volume,RET", "{iso},{o},{h},{l},{c},{v},{r}"),
        (",time,open,high,low,close", "{s},{o},{h},{l},{c},{v}"),
        ('"AAA" "BBB"', '"{iso}" {c} {x}'),
        ("Datum;Kurs;Währung;Split", "{t};{c};EUR;2:1"),
        ("", "{s}000,{o},{h},{l},{c},{v}"),
        ("利率\n日期,收盤價,還原收盤價", "111/{d:%m/%d},{c},{a}"),
        ("Date\tId\tClose", "{d.day} มี.ค. 2565\tA\t{c}\n{d:%d/%m/%y} 17:00-05:00\tB\t${x}"),
        ("Day,Jan,Feb,Mar", "{n},{c},{x},{y}"),
        ("<html><table><tr><th>Date<th colspan=2>Close", "<tr><td>{iso}T22:00Z<td>{c}"),
    ]
]
CELLS = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "9e+99",
    "9" * 19,
    "-" + "9" * 12,
    "99:99+99",
    "0:0",
    "²",
    "٣",
    '"',
    "%",
]
CELLS += [
    "\n",
    ",",
    "\x00",
    "Date",
    "High",
    "2200-12-31 23:59",
    "1700-01-01",
    "2565",
    "R1.13.40",
    "<![",
    "&#x;",
]
OPTIONS = [{}, {}, {}, {"timezone": "Asia/Tokyo"}, {"column": "B"}, {"column": 2}, {"origin": "Matlab"}]
OPTIONS += [{"encoding": "cp949"}, {"decimal": ","}, {"dayfirst": True}]


def damaged(rng):
    pieces = re.split(r"([,;\t\n])", rng.choice(FILES))
    for _ in range(rng.choice([1, 2, 5, 30])):
        at = rng.randrange(len(pieces))
        pieces[at] = rng.choice([rng.choice(CELLS), rng.choice(pieces), pieces[at] + rng.choice(CELLS)])
    data = bytearray("".join(pieces).encode(rng.choice(["utf-8"] * 4 + ["utf-16", "big5"]), "replace"))
    for _ in range(rng.choice([0, 0, 0, 3])):
        data[rng.randrange(len(data))] = rng.randrange(256)
    return rng.choice([data] * 6 + [data[: rng.randrange(len(data))], rng.randbytes(rng.randrange(200))])


@pytest.mark.parametrize("seed", range(6))
def test_damaged_files(tmp_path, seed):
    rng, file, read = random.Random(seed), tmp_path / "damaged.xls", 0
    for _ in range(100):
        file.write_bytes(damaged(rng))
        try:
            with warnings.catch_warnings(action="error"):
                reading = examine(file, Options(**rng.choice(OPTIONS)))
        except ValueError as error:
            # A slip inside the reader would give one of Python's fragments, without a full stop.
            assert re.fullmatch(r"damaged\.xls: .*\.", str(error), re.DOTALL), file.read_bytes()
        else:
            prices, read = reading.prices, read + 1
            assert prices.index.is_unique and prices.index.is_monotonic_increasing
            assert (prices > 0).all() and np.isfinite(prices).all()
            assert reading.report().startswith("File")
    assert read > 5
