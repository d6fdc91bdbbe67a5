"""Numbers as any country writes them."""

import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from garchlab._reader.heading_words import MISSING
from garchlab._reader.reader_options import Options, quote
from garchlab._reader.tables import NumberCell

_SIGNS = "$¢£¤¥\u20a0-\u20bf￥円元원"
_UNIT = (
    rf"(?:[A-Z]{{0,3}}[{_SIGNS}]|[A-Z]{{3}}|USDT|GBp|(?i:kr|zł|kč|ft|lei|tl|s?fr|rs|rp|руб|лв|p|euro?)\.?)"
)
_DECORATED = re.compile(
    rf"(?P<before>[-+(]?) ?(?:{_UNIT} ?)?(?P<sign>[-+]?)(?P<digits>[.,]?\d[\d.,' ]*?(?:[eE][-+]?\d+)?)"
    rf"(?: ?{_UNIT})?(?P<after>[-)]?)"
)
_PLAIN_MARKS = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "`": "'", "´": "'", "\u200e": None, "\u200f": None, "\u200b": None}
    | {"．": ".", "，": ",", "－": "-"}
    | dict.fromkeys("\u00a0\u202f\u2009\u2007", " ")
)
_SCALE = re.compile(r" ?(?:%|[KkMmBbT]|Mio\.?|Mrd\.?|Tsd\.?)$")
_SCALES = {"k": 1e3, "tsd": 1e3, "m": 1e6, "mio": 1e6, "b": 1e9, "mrd": 1e9, "t": 1e12}
_SIMPLE = re.compile(r"-?\d+(?:[.,]\d+)?")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups of two before the last group of three are the Indian way.
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{thousands}' ]\d{{3}})+|(?:[{thousands}]\d\d)+[{thousands}]\d{{3}})"
    return re.compile(rf"-?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_numeric(cell: str) -> bool:
    """Whether this is a number of any sort, such as 1.234,5 or 3.2% or 59.03K."""
    return bool(_SIMPLE.fullmatch(cell) or _marks_that_fit(_bare(_SCALE.sub("", cell))))


def split_scale(cell: str) -> tuple[str, float]:
    """A cell without its scale, and what that multiplies by.

    >>> split_scale("59.03K"), split_scale("12")
    (('59.03', 1000.0), ('12', 1))
    """
    scale = None if cell[-1:].isdigit() else _SCALE.search(cell)
    return (cell[: scale.start()], _SCALES.get(scale[0].strip(" .").lower(), 1)) if scale else (cell, 1)


def _bare(cell: str) -> str:
    """The sign, digits and marks without the currency, or nothing if this is no number."""
    if len(cell) > 60:
        return ""
    if _SIMPLE.fullmatch(cell):
        return cell
    parts = _DECORATED.fullmatch(cell.translate(_PLAIN_MARKS).lstrip("'=").strip('" '))
    if not parts:
        return ""
    negative = parts["before"] in ("-", "(") or parts["sign"] == "-" or parts["after"] == "-"
    return "-" * negative + parts["digits"].strip()


def _marks_that_fit(bare: str) -> str:
    return "".join(mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(bare))


def _witnesses(cells: Iterable[str]) -> dict[str, str]:
    """The first cell that fits only a decimal point, only a comma, and both with different values."""
    found: dict[str, str] = {}
    texts = [cell for cell in cells if not isinstance(cell, NumberCell)]
    # Cells that differ only in their digits from 1 to 9 say the same, so the first of each shape will do.
    shapes = "\0".join(texts).translate(str.maketrans("12345678", "9" * 8)).split("\0")
    for shape in dict.fromkeys(shapes[: len(texts)]):
        bare = _bare(_SCALE.sub("", shape))
        if ("." in bare or "," in bare) and (marks := _marks_that_fit(bare)) not in found:
            found[marks] = texts[shapes.index(shape)]
    return found


def settle_decimal(cells: list[str], others: Iterable[str], options: Options, point_if_open: bool) -> str:
    """The decimal mark that fits every cell, with the file's other numbers as the tie-break."""
    found = _witnesses(cells)
    if "." in found and "," in found:
        raise ValueError(
            f"The prices mix decimal points ({quote(found['.'])}) with decimal commas ({quote(found[','])}). "
            "Download the file again, or correct the odd ones."
        )
    certain = next((mark for mark in ".," if mark in found), None)
    if options.decimal and certain and certain != options.decimal:
        raise ValueError(
            f"{options.spell('decimal', options.decimal)} does not fit the price {quote(found[certain])}. "
            "Leave the option out."
        )
    if options.decimal or certain or ".," not in found:
        return options.decimal or certain or "."
    elsewhere = _witnesses(others).keys() & {".", ","}
    if len(elsewhere) == 1:
        return elsewhere.pop()
    if point_if_open and not elsewhere and "," not in found[".,"]:
        return "."
    point, comma = (read_numbers([found[".,"]], mark)[0] for mark in ".,")
    raise ValueError(
        f"The price {quote(found['.,'])} can be read in two ways, and the rest of the file does not settle "
        f"it. Add {options.spell('decimal', '.')} if it means {point:g}, "
        f"or {options.spell('decimal', ',')} if it means {comma:g}."
    )


def read_numbers(cells: list[str], decimal: str) -> np.ndarray:
    """The cells as floats, with NaN for whatever is not a finite number.

    >>> read_numbers(["1.234,5 €", "−7", "n/a"], ",").tolist()
    [1234.5, -7.0, nan]
    """
    fits, to_python = _PATTERNS[decimal].fullmatch, _TO_PYTHON[decimal]
    # Most columns hold only digits and the decimal mark, and can be converted in one go.
    text = "\n".join(cells)
    if re.fullmatch(f"[0-9\n{decimal}]*", text) and text.count("\n") == len(cells) - 1:
        with suppress(ValueError):
            return _finite(np.fromiter(map(float, text.replace(",", ".").split("\n")), float))

    def read(cell: str) -> float:
        if isinstance(cell, NumberCell):
            return float(cell) if _PATTERNS["."].fullmatch(cell) else np.nan
        number = fits(cell) or fits(_bare(cell))
        return float(number[0].translate(to_python)) if number else np.nan

    return _finite(np.fromiter(map(read, cells), float, len(cells)))


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, np.nan)
