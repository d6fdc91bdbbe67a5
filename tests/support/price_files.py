"""Made-up price files, and the same files as a spreadsheet would save them again."""

import csv
import io
import re

import numpy as np
import openpyxl
import pandas as pd


def market(length=80, start="2022-02-01", level=60.0, freq="B", seed=3):
    """Days of open (o), high (h), low (l), close (c) and volume (v), with two other assets (x, y)."""
    rng = np.random.default_rng(seed)
    close, x, y = np.exp(rng.normal(0, 0.012, (3, length)).cumsum(axis=1)) * [[level], [140], [25]]
    opens = np.r_[level, close[:-1]] * np.exp(rng.normal(0, 0.002, length))
    high = np.maximum(opens, close) * (1 + rng.uniform(0.001, 0.01, length))
    low = np.minimum(opens, close) * (1 - rng.uniform(0.001, 0.01, length))
    table = {"o": opens, "h": high, "l": low, "c": close, "x": x, "y": y}
    days = pd.date_range(start, periods=length, freq=freq, unit="us")
    return pd.DataFrame(table, days).round(2).assign(v=rng.integers(400_000, 900_000, length))


def falling(table, at, factor):
    """The market with every price from a row on divided by a factor, and the adjusted close as `a`."""
    table = table.assign(a=(table.c / factor).round(4))
    table.loc[table.index[at] :, list("ohlc")] = (table[list("ohlc")].iloc[at:] / factor).round(2)
    return table


def lay_out(table, header, row):
    """Text with a line a day. `row` may name any column, the day `d`, its `iso` form and the count `n`."""
    lines = [
        row.format(d=day, iso=f"{day:%Y-%m-%d}", n=n, **cells)
        for n, (day, cells) in enumerate(zip(table.index, table.to_dict("records"), strict=True), start=1)
    ]
    return "\n".join(filter(None, [header, *lines])) + "\n"


def save(folder, text, encoding="utf-8", name="download.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def saved_again(folder, text, delimiter=",", name="download"):
    """The text as it is, padded with semicolons and decimal commas, as Unicode text, and as a workbook."""
    rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
    rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
    is_decimal = re.compile(r"-?\d+\.\d+%?").fullmatch
    european = [[cell.replace(".", ",") if is_decimal(cell) else cell for cell in row] for row in rows]
    yield save(folder, text, name=f"{name}.csv")
    yield save(folder, "\r\n".join(map(";".join, european)), "utf-8-sig", f"{name}.csv")
    yield save(folder, "\r\n".join(map("\t".join, rows)), "utf-16", f"{name}.txt")
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([float(c) if re.fullmatch(r"-?\d{1,15}(\.\d+)?", c) else c or None for c in row])
    book.save(folder / f"{name}.xlsx")
    yield folder / f"{name}.xlsx"


def assert_reads(reading, prices, *warnings):
    """These prices on these days, and one warning for each pattern."""
    assert reading.prices.index.tolist() == prices.index.tolist()
    assert reading.prices.tolist() == prices.tolist()
    assert len(reading.warnings) == len(warnings), reading.warnings
    for pattern, warning in zip(warnings, reading.warnings, strict=True):
        assert re.search(pattern, warning), warning
