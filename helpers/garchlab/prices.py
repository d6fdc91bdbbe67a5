"""Daily prices: the series that ship with the course, and your own downloads."""

import os
import sys
from functools import cache

import pandas as pd

from garchlab._locations import DATASETS
from garchlab._reader import tables
from garchlab._reader.file_reading import read_file
from garchlab._reader.reader_options import Options
from garchlab._reader.reading_summary import Reading
from garchlab._validation.messages import suggestion, warn
from garchlab._validation.shared_dates import check_shared, on_days

__all__ = ["Options", "align", "datasets", "examine", "load", "read_prices"]

# `import garchlab.prices.tables` is public, and works in the way that `import os.path` does.
sys.modules[f"{__name__}.tables"] = tables


def datasets() -> pd.DataFrame:
    """The catalogue of the series that ship with the course.

    Returns
    -------
    DataFrame
        A row a series, indexed by name, with its description, units, dates, use, source and terms.

    Examples
    --------
    >>> gl.datasets().loc["sp500", "units"]
    'index points'
    """
    return _shipped("catalogue.csv").copy()


def load(name: str) -> pd.Series:
    """The daily prices of a series that ships with the course.

    Parameters
    ----------
    name : str
        A name from `gl.datasets()`, such as "sp500".

    Returns
    -------
    Series
        Prices by date, oldest first, in the units that the catalogue gives.

    Examples
    --------
    >>> float(gl.load("sp500").loc["2018-12-31"])
    2506.85
    """
    catalogue = _shipped("catalogue.csv")
    key = str(name).strip().lower()
    if key not in catalogue.index:
        raise ValueError(
            f"There is no dataset named {name!r}.{suggestion(key, catalogue.index)} "
            "gl.datasets() lists them all; for a file of your own, use gl.read_prices."
        )
    prices = _shipped(catalogue.loc[key, "file"])[key].dropna().copy()
    return prices.set_axis(prices.index.as_unit("us"))  # pandas 2 would count in nanoseconds


@cache
def _shipped(file: str) -> pd.DataFrame:
    dates = ["start", "end"] if file == "catalogue.csv" else True
    return pd.read_csv(DATASETS / file, index_col=0, parse_dates=dates, encoding="utf-8")


def read_prices(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    timezone: str | None = None,
    encoding: str | None = None,
    origin: str | None = None,
) -> pd.Series:
    """The daily prices in a CSV, text or Excel file.

    It takes the adjusted close, else the close, and prints what it took and what it left out. Start with
    the file's name alone: if the file can be read in two ways, the error says which option to add.

    Parameters
    ----------
    path : str or Path
        The file as it was downloaded, of at most 50 MB.
    column : str or int, optional
        A column's heading or number (from 1), an asset such as "AAPL", or both, as in "AAPL Open".
    sheet : str, optional
        A sheet's name, in a workbook with prices on several.
    dayfirst : bool, optional
        True if 01/02/2024 is 1 February, and False if it is 2 January.
    decimal : str, optional
        "," if 41,340 is about forty-one, and "." if it is about forty-one thousand.
    timezone : str, optional
        The market's time zone, such as "Asia/Tokyo", for a file with time stamps. A bar stamped when
        trading opens on the evening before is dated the next day.
    encoding : str, optional
        The code page of a text file, such as "cp1251", if its headings come out garbled.
    origin : str, optional
        The program that wrote dates as day numbers: "R", "Stata", "SAS", "Excel", "Matlab" or "Python".

    Returns
    -------
    Series
        Prices by date, oldest first, in the file's own units.

    Raises
    ------
    ValueError
        If the file holds no prices or can be read in two ways. The message names the cause and the fix.

    Warns
    -----
    GarchlabWarning
        Of a price that is zero or negative, a split or a large jump, a change of currency, an interest
        rate, a long gap or flat run, or data that is not daily.

    Examples
    --------
    >>> gl.load("ko").loc["2020"].rename("Close").to_csv("cola.csv")
    >>> prices = gl.read_prices("cola.csv")
    cola.csv: 253 prices from column "Close", 2020-01-02 to 2020-12-31.
    """
    options = Options(column, sheet, dayfirst, decimal, timezone=timezone, encoding=encoding, origin=origin)
    reading = examine(path, options)
    # A notebook shows standard error in red; a script may need standard output for its own results.
    print(reading.summary(), file=sys.stdout if "ipykernel" in sys.modules else sys.stderr)
    for message in reading.warnings:
        warn(f"{reading.file}: {message}")
    return reading.prices


def examine(path: str | os.PathLike[str], options: Options) -> Reading:
    """What `read_prices` finds in a file, without printing or warning.

    Parameters
    ----------
    path : str or Path
        The file as it was downloaded.
    options : Options
        The other arguments of `read_prices`.

    Returns
    -------
    Reading
        With `prices`, `column`, `left_out` and `warnings`. Its `report()` is what `garchlab prices` prints.

    Examples
    --------
    >>> from garchlab.prices import Options, examine
    >>> gl.load("ko").loc["2020"].rename("Close").to_csv("cola.csv")
    >>> examine("cola.csv", Options()).column
    'column "Close"'
    """
    return read_file(path, options)


def align(*prices: pd.Series, **named: pd.Series) -> pd.DataFrame:
    """Several price series side by side, on the dates that they all share.

    Align prices first and take returns afterwards. Each return then spans the same days in every column,
    also across a holiday in one market. Nothing is filled in, since that would add false returns of zero.

    Parameters
    ----------
    *prices : Series
        Prices by date. Their names become the columns, and a name that repeats gets a number.
    **named : Series
        Prices under names of your choice, as in `align(shares=a, oil=b)`.

    Returns
    -------
    DataFrame
        A column a series, each in its own units.

    Examples
    --------
    >>> a = pd.Series([10.0, 11.0, 12.0], pd.to_datetime(["2024-07-03", "2024-07-04", "2024-07-05"]))
    >>> gl.align(paris=a, new_york=a.drop("2024-07-04")).index.day.tolist()
    [3, 5]
    """
    given = [(getattr(series, "name", None), series) for series in prices] + list(named.items())
    if len(given) < 2:
        raise ValueError("align needs two or more series, as in gl.align(prices, other_prices).")
    columns: dict[str, pd.Series] = {}
    for number, (name, series) in enumerate(given, start=1):
        label = f"series {number}" if name is None else str(name)
        while label in columns:
            label = f"{label} {number}"
        columns[label] = on_days(series, label)
    table = pd.concat(columns, axis=1, join="inner", sort=True).rename_axis("date")
    check_shared(columns, table)
    return table
