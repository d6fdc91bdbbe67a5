"""Processor time and peak memory of `gl.read_prices`, beside pandas told exactly what the file holds.

Run with `python benchmarks/read_prices.py`.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from garchlab._reader.dates import split_date
from garchlab.prices import Options, examine

DAYS = pd.bdate_range("1995-01-02", "2024-12-31", name="Date")


def history() -> pd.DataFrame:
    rng = np.random.default_rng(0)
    close = 1000 * np.exp(rng.normal(0, 0.01, len(DAYS)).cumsum())
    factors = {"Open": 1.001, "High": 1.01, "Low": 0.99, "Close": 1, "Adj Close": 0.9}
    table = pd.DataFrame({name: (factor * close).round(4) for name, factor in factors.items()}, DAYS)
    return table.assign(Volume=rng.integers(10**5, 10**7, len(DAYS)))


def seconds(read: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        split_date.cache_clear()  # a user reads each file once
        start = time.process_time()
        read()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(read: Callable[[], object]) -> float:
    split_date.cache_clear()
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(label: str, file: Path, with_pandas: Callable[[Path], object], column: str | None = None) -> None:
    ours = partial(examine, file, Options(column=column))
    size = file.stat().st_size / 1e6
    repeats = 5 if size < 1 and file.suffix == ".csv" else 1
    print(
        f"{label:<32}{size:6.1f} MB{seconds(ours, repeats):8.3f} s"
        f"{seconds(partial(with_pandas, file), repeats):8.3f} s{peak_megabytes(ours):7.0f} MB",
        flush=True,
    )


def main(folder: Path) -> None:
    table, file = history(), folder / "prices.csv"
    plain = partial(pd.read_csv, parse_dates=["Date"])
    print(f"{'':<32}{'file':>9}{'garchlab':>10}{'pandas':>10}{'memory':>10}")
    table.to_csv(file)
    compare("30 years, plain", file, plain)
    form = {"sep": ";", "decimal": ",", "date_format": "%d %b %Y"}
    table.to_csv(file, **form)
    compare("30 years, month names, commas", file, partial(plain, **form))
    table.to_excel(folder / "prices.xlsx")
    compare("30 years, workbook", folder / "prices.xlsx", pd.read_excel)
    for assets in (9, 90):
        pd.concat({f"A{n}": table for n in range(assets)}, names=["Ticker"]).to_csv(file)
        compare(f"{assets} assets stacked", file, plain, "A1")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
