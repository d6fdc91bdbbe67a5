"""The choices that settle an ambiguous file, and how messages spell them."""

from dataclasses import dataclass
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

# A message that offers columns, sheets or assets to choose from lists this many.
MOST_CHOICES = 60
# The day that each program gives the number 0.
ORIGINS = {
    "R": "1970-01-01",
    "Stata": "1960-01-01",
    "SAS": "1960-01-01",
    "Excel": "1899-12-30",
    "Matlab": "-0001-12-31",
    "Python": "0000-12-31",
}


@dataclass(frozen=True)
class Options:
    """The choices that settle a file which can be read in two ways.

    Parameters
    ----------
    column, sheet, dayfirst, decimal
        As in `gl.read_prices`.
    command_line : bool
        Make messages say `--column`, and not `column=`.
    timezone, encoding, origin
        As in `gl.read_prices`.

    Examples
    --------
    >>> Options(column="AAPL", dayfirst=True).column
    'AAPL'
    """

    column: str | int | None = None
    sheet: str | int | None = None
    dayfirst: bool | None = None
    decimal: str | None = None
    command_line: bool = False
    timezone: str | None = None
    encoding: str | None = None
    origin: str | None = None

    def __post_init__(self) -> None:
        for name, value in (("column", self.column), ("sheet", self.sheet)):
            if isinstance(value, bool) or not isinstance(value, str | int | np.integer | None):
                raise ValueError(f"{name} must be one name; got {value!r}. Read one series at a time.")
        if not isinstance(self.dayfirst, bool | np.bool_ | None):
            raise ValueError(f"dayfirst must be True or False; got {self.dayfirst!r}.")
        if self.decimal not in (None, ".", ","):
            raise ValueError(
                f"{self.decimal!r} is no decimal mark. "
                f"Use {self.spell('decimal', '.')} or {self.spell('decimal', ',')}."
            )
        if self.timezone is not None and str(self.timezone).lower() not in _zones():
            city = "/" + str(self.timezone).lower().replace(" ", "_").rpartition("/")[2]
            example = next((zone for key, zone in _zones().items() if key.endswith(city)), "America/New_York")
            raise ValueError(
                f"{quote(str(self.timezone))} is no time zone. Name the market's region and city, "
                f"as in {self.spell('timezone', example)}."
            )
        if self.encoding is not None and not _is_encoding(self.encoding):
            raise ValueError(
                f"{quote(str(self.encoding))} is no encoding. Name one as Python does, "
                f"as in {self.spell('encoding', 'cp1252')}."
            )
        if self.origin is not None and str(self.origin).lower() not in map(str.lower, ORIGINS):
            raise ValueError(
                f"{quote(str(self.origin))} is no known origin of day numbers. Name the program that wrote "
                f"them, as in {self.spell('origin', 'R')}: one of {', '.join(ORIGINS)}."
            )

    def spell(self, name: str, value: str | bool) -> str:
        """An option as the user would type it.

        Parameters
        ----------
        name : str
            The argument of `gl.read_prices`.
        value : str or bool
            Its value.

        Returns
        -------
        str
            Python, or a flag of the command.

        Examples
        --------
        >>> Options().spell("dayfirst", False), Options(command_line=True).spell("dayfirst", False)
        ('dayfirst=False', '--monthfirst')
        """
        if isinstance(value, bool):
            flag = "--dayfirst" if value else "--monthfirst"
            return flag if self.command_line else f"{name}={value}"
        shown = repr(value) if '"' in value else f'"{value}"'
        return f"--{name} {shown}" if self.command_line else f"{name}={shown}"


@dataclass(frozen=True)
class AssetOptions(Options):
    """The options once an asset is chosen among stacked ones: a column must then be named after it."""

    asset: str = ""

    def spell(self, name: str, value: str | bool) -> str:
        return super().spell(name, f"{self.asset} {value}" if name == "column" else value)


@cache
def _zones() -> dict[str, str]:
    return {name.lower(): name for name in sorted(available_timezones())}


def time_zone(name: str) -> ZoneInfo:
    return ZoneInfo(_zones()[str(name).lower()])


def _is_encoding(name: str) -> bool:
    try:
        return b"Date".decode(name, errors="replace") != ""
    except (LookupError, TypeError, ValueError):
        return False


def quote(cell: str) -> str:
    """A cell for a message: short, and with control characters made visible."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")
