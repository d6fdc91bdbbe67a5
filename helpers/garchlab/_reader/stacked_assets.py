"""Tables with several assets stacked one below the other, and a column that says which is which."""

import re
from collections import defaultdict
from dataclasses import replace

from garchlab._reader.column_kinds import Column, describe_columns
from garchlab._reader.dated_blocks import Block, cell_at
from garchlab._reader.dates import split_date
from garchlab._reader.headings import Role
from garchlab._reader.reader_options import MOST_CHOICES, Options, quote
from garchlab._validation.messages import listing

_NUMERIC_NAME = re.compile(
    r"\d+(?:\.0| ?[A-Z]{3})?|[A-Z]{3} ?\d+"
)  # an id, or a currency's unit such as 100 JPY


def select_asset(
    block: Block, columns: list[Column], options: Options
) -> tuple[Block, list[Column], str, str | None]:
    """One asset's rows, the columns other than its name, that name, and what is left of `column=`."""
    wanted = None if options.column is None else str(options.column).strip()
    labels = [column for column in columns if _may_name_assets(column, block)]
    if not labels:
        return block, columns, "", wanted
    dated = block.only([n for n, cell in enumerate(block.cells(block.date_position)) if split_date(cell)])
    keys = _find_keys(dated, labels, columns)
    others = [column for column in columns if column not in keys]
    # An asset may also be called by its other names, such as its ticker where the key is a number.
    aliases = [[column] for column in labels if column.role == Role.NAME and [column] != keys]
    for naming in [keys, *aliases] if keys else aliases:
        assets = _group(dated, naming)
        if wanted and (found := _match(wanted, list(assets))):
            asset, rest = found
            own = dated.only(assets[asset])
            # A code, such as the number of decimals, may vary between assets only.
            fixed = {column.position for column in describe_columns(own) if column.is_constant}
            return own, [replace(c, is_constant=c.position in fixed) for c in others], asset, rest
    if not keys:
        return block, columns, "", wanted
    names = list(_group(dated, keys))
    unknown = f"No asset is called {quote(wanted)}. " if wanted else ""
    raise ValueError(
        f"{unknown}It stacks {len(names):,} series by {' and '.join(key.name for key in keys)}: "
        f"{listing(names, MOST_CHOICES)}. Choose one, as in {options.spell('column', names[0])}."
    )


def _may_name_assets(column: Column, block: Block) -> bool:
    if column.content == "numbers" and column.role in (Role.UNKNOWN, Role.NAME):
        return all(_NUMERIC_NAME.fullmatch(cell_at(row, column.position)) for row in block.rows[:3])
    is_time = column.role == Role.DATE or re.match(r"\d\d?:", cell_at(block.rows[0], column.position))
    return column.content == "text" and not is_time


def _find_keys(block: Block, labels: list[Column], columns: list[Column]) -> list[Column]:
    """The column, or columns, within whose values each date comes once."""
    dates = list(map(split_date, block.cells(block.date_position)))
    repeats = len(dates) - len(set(dates))
    varying = [c for c in labels if 1 < len(set(block.cells(c.position))) <= (len(dates) + 1) / 2]
    varying.sort(key=lambda column: column.role != Role.NAME)
    # One date given twice is a fault to report, not a second asset.
    if repeats > max(1, len(dates) / 50) or (repeats and varying and varying[0].role == Role.NAME):
        text = [column for column in varying if not cell_at(block.rows[0], column.position).isdecimal()]
        expiries = [c for c in columns if c.content == "dates" and c.position != block.date_position]
        for keys in [*([column] for column in varying), text, *([column] for column in expiries)]:
            names = _names(block, keys)
            distinct = len(set(zip(names, dates, strict=True)))
            is_grouping = bool(keys) and all(names) and len(set(names)) <= (len(dates) + 1) / 2
            if is_grouping and len(dates) - distinct <= repeats / 10:
                return keys
    # Assets with no date in common are still different assets, unless another id says that it was renamed.
    ids = [column for column in labels if column.role == Role.NAME and not column.rest]
    if ids and all(len(set(block.cells(c.position)) - {""}) > 1 and c in varying for c in ids):
        return ids[:1]
    return []


def _names(block: Block, keys: list[Column]) -> list[str]:
    if len(keys) == 1:
        return block.cells(keys[0].position)
    return [" ".join(cell_at(row, key.position) for key in keys).strip() for row in block.rows]


def _group(block: Block, keys: list[Column]) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for number, name in enumerate(_names(block, keys)):
        groups[name].append(number)
    return groups


def _match(wanted: str, assets: list[str]) -> tuple[str, str | None] | None:
    """The asset in "AAPL" or "AAPL Open", and the column if one is named."""
    for exact in (wanted, f"{wanted}.0"):  # pandas writes ids as floats when one is missing
        if exact in assets:
            return exact, None
    for asset in sorted(filter(None, assets), key=len, reverse=True):
        if f"{wanted} ".casefold().startswith(f"{asset} ".casefold()):
            return asset, wanted[len(asset) :].strip() or None
    return None
