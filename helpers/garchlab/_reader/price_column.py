"""Which column holds the closing prices. Where the headings leave room for doubt, the user is asked."""

import re
from collections import defaultdict

from garchlab._reader.column_kinds import Column
from garchlab._reader.headings import Role, read_heading, words
from garchlab._reader.reader_options import MOST_CHOICES, Options, quote
from garchlab._validation.messages import listing

RETURNS_ADVICE = "Download the prices themselves; gl.log_returns then computes the returns."


class UnclearColumnError(ValueError):
    """No heading names a close, although the numbers may still show which it is."""


class ReturnsError(ValueError):
    """The headings name only returns or changes."""


def choose_column(columns: list[Column], wanted: str | None, options: Options) -> Column:
    """The column that was asked for; by default the adjusted close, else the close."""
    # A close that cannot be read must fail as such, not give way to another column.
    usable = [
        column
        for column in columns
        if column.content == "numbers"
        or (column.content == "text" and column.role >= Role.CLOSE and not column.rest)
    ]
    if wanted is None:
        return _best(usable, options)
    matches = _matches(wanted, [column for column in columns if column.content != "dates"])
    if not matches:
        names = dict.fromkeys(name for column in usable for name in (*_assets(column), column.name) if name)
        raise ValueError(f"It has no column {quote(wanted)}. Choose from: {listing(names, MOST_CHOICES)}.")
    filled = [column for column in matches if column in usable] or matches
    return filled[0] if len(filled) == 1 else _best(filled, options)


def _matches(wanted: str, columns: list[Column]) -> list[Column]:
    key = sorted(words(wanted))
    number = re.fullmatch(r"(?:column )?(\d{1,6})", wanted.lower())
    is_name = not number and read_heading(wanted).rest
    tests = (
        lambda column: wanted in (column.heading, column.name),
        lambda column: wanted.casefold() in (label.casefold() for label in (column.heading, *column.tags)),
        lambda column: key and any(key == sorted(words(label)) for label in (column.heading, *column.tags)),
        lambda column: key and any(key == sorted(words(f"{tag} {column.heading}")) for tag in column.tags),
        lambda column: key and key == sorted(column.rest),
        lambda column: number and int(number[1]) == column.position + 1,
        # "Brent" is part of a long name, whereas "Close" must not find "Previous close".
        lambda column: is_name and set(key) <= set(words(" ".join((column.heading, *column.tags)))),
    )
    return next((found for test in tests if (found := list(filter(test, columns)))), [])


def _assets(column: Column) -> tuple[str, ...]:
    """The column's other header cells, without those that only repeat "Last price" in other words."""
    return tuple(
        tag if read_heading(tag).rest or (tag.isupper() and tag.isalpha()) else "" for tag in column.tags
    )


def _best(columns: list[Column], options: Options) -> Column:
    closes = [column for column in columns if column.role >= Role.VALUE]
    unknown = [column for column in columns if column.role == Role.UNKNOWN]
    if not closes:
        return _only_series(columns, unknown, options)
    top = max(closes, key=lambda column: column.role)
    # Beside a plain "Close", a "Settlement price" or "Traded value" is no other asset.
    floor = Role.CLOSE if top.role >= Role.CLOSE and not top.rest else Role.VALUE
    is_one_asset = sum(column.role == Role.RANGE for column in columns) >= 2
    if top.role >= Role.PRICE and is_one_asset:
        floor = max(floor, Role.UNADJUSTED)
    by_asset = defaultdict(list)
    for column in closes:
        if column.role >= floor:
            # A row that describes each close in other words names no asset.
            is_described = any(read_heading(tag).role >= Role.CLOSE for tag in column.tags)
            by_asset[column.rest, () if is_described and not column.rest else _assets(column)].append(column)
    rivals = []
    for group in by_asset.values():
        best = max(column.role for column in group)
        rivals += [column for column in group if column.role == best]
    # "Gold price" beside "Silver" is one of two series, and "Value" can be a turnover.
    is_named = top.rest or any(top.tags) or re.fullmatch("(?!PRC|NAV|LAST)[A-Z]{1,4}", top.heading)
    # NAV, LOW and OPEN are tickers too, where they stand among others.
    among_tickers = re.fullmatch("(?!PRC|LAST)[A-Z]{1,4}", top.heading) and (
        sum(_may_be_ticker(column, top) for column in unknown) >= 2
    )
    if top.role == Role.VALUE or among_tickers or (is_named and not is_one_asset):
        rivals += [column for column in unknown if not column.is_constant]
    if len(rivals) > 1:
        # In a language that is only partly known, the open, high, low and close are all some "price".
        error = UnclearColumnError if top.role <= Role.PRICE else ValueError
        raise error(_choose_from("It holds several series", rivals, options))
    return top


def _only_series(columns: list[Column], unknown: list[Column], options: Options) -> Column:
    if not columns:
        raise ValueError("It has dates, but no column of prices. Download the price history again.")
    # A long name may hold a known word by chance, as "Dow Jones Industrial Average" does.
    if len(columns) == 1 and (len(columns[0].rest) >= 2 or columns[0].role in (Role.DATE, Role.NAME)):
        unknown = columns if columns[0].role not in (Role.AMOUNT, Role.CHANGE, Role.RANGE) else []
    aside = (Role.AMOUNT, Role.CHANGE, Role.DATE, Role.NAME)
    if len(unknown) == 1 and all(
        # A heading of capitals, such as NET or VOL, may be a ticker.
        column.role in aside
        and column.rest in ((), unknown[0].rest)
        and not _may_be_ticker(column, unknown[0])
        for column in columns
        if column != unknown[0]
    ):
        return unknown[0]
    if all(column.role in aside for column in columns) and any(c.role == Role.CHANGE for c in columns):
        raise returns_error(columns, options)
    cause = "No column is headed as a close"
    if len(unknown) > 1 and not any(column.role == Role.RANGE for column in columns):
        cause = "It holds several series"
    raise UnclearColumnError(_choose_from(cause, columns, options))


def returns_error(columns: list[Column], options: Options) -> ValueError:
    example = options.spell("column", columns[0].name if len(columns) == 1 else "...")
    return ReturnsError(
        f"It seems to hold returns or changes, not prices: {listing((c.name for c in columns), MOST_CHOICES)}. "
        f"{RETURNS_ADVICE} If a column does hold prices, name it: {example}."
    )


def _may_be_ticker(column: Column, beside: Column) -> bool:
    return bool(re.fullmatch("[A-Z]{1,5}", column.heading)) and beside.heading.isupper()


def _choose_from(cause: str, columns: list[Column], options: Options) -> str:
    columns = sorted(columns, key=lambda column: column.position)
    names = [column.name for column in columns]
    spellings = [
        names,
        *map(list, zip(*(column.tags for column in columns), strict=True)),
        [" ".join((next(filter(None, column.tags), ""), column.name)).strip() for column in columns],
        [f"column {column.position + 1}" for column in columns],
    ]
    labels = next(labels for labels in spellings if len(set(labels) - {""}) == len(columns))
    if (labels != names and labels in spellings[1:-2]) or all(
        c.role == Role.UNKNOWN and c.name.isupper() for c in columns
    ):
        return f"{cause}: {listing(labels, MOST_CHOICES)}. Choose one, as in {options.spell('column', labels[0])}."
    adjusted = [
        label
        for label, column in zip(labels, columns, strict=True)
        if column.role == Role.ADJUSTED or (column.role == Role.UNKNOWN and column.heading.startswith("Adj"))
    ]
    if adjusted:
        return f"{cause}: {listing(labels, MOST_CHOICES)}. Choose one, as in {options.spell('column', adjusted[0])}."
    # These need not all be closes, and an example would be copied even if it named the open.
    how = options.spell("column", "...")
    return f"{cause}: {listing(labels, MOST_CHOICES)}. Name the closing price that you want with {how}."
