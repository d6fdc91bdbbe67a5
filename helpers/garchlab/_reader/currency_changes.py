"""A currency that changes part-way, as a column of codes or the signs on the prices show."""

import re
from functools import cache
from itertools import pairwise

import numpy as np

from garchlab._reader.heading_words import CURRENCY_HEADINGS
from garchlab._reader.headings import words
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.numerals import is_missing
from garchlab._reader.reader_options import quote
from garchlab._validation.messages import listing

_SAME = {"$": "USD", "US$": "USD", "€": "EUR", "EURO": "EUR", "£": "GBP", "GBp": "GBX"}


def currency_changes(near: Neighbours, days: np.ndarray) -> tuple[list[str], set[int]]:
    """A warning if the currency changes, and the rows at which it does."""
    prices = "\n".join(cell.replace("\n", " ") for cell in near.block.cells(near.price.position))
    labellings = [re.sub(r"[eE][-+]?\d+|[-+−–\d.,'’`´()=\"]+|[^\S\n]+", "", prices).split("\n")]
    for column in near.nearby():
        is_headed = bool(set(words(column.heading)) & set(words(CURRENCY_HEADINGS)))
        if column.content == "text" or (is_headed and column.content == "numbers"):
            cells = near.block.cells(column.position)
            labels = {cell for cell in set(cells) if not is_missing(cell)}
            is_few = 1 < len(labels) <= 4 and not any(re.search(r"\d[.,]\d", label) for label in labels)
            if is_few and (is_headed or all(_code(label) in _currencies() for label in labels)):
                labellings.append(cells)
    for cells in labellings:
        codes = {cell: _code(cell) for cell in set(cells) if not is_missing(cell)}
        if len(set(codes.values())) < 2:
            continue
        labelled = [n for n, cell in enumerate(cells) if cell in codes]
        changes = [(a, b) for a, b in pairwise(labelled) if codes[cells[a]] != codes[cells[b]]]
        old, new = changes[0]
        again = f", and again on {listing((str(days[b]) for _, b in changes[1:]), 5)}" * (len(changes) > 1)
        warning = (
            f"The currency changes from {quote(cells[old])} to {quote(cells[new])} on {days[new]}{again}. "
            "The return on that day mixes the two: convert the prices to one currency, or use one side of it."
        )
        return [warning], {b for _, b in changes}
    return [], set()


def _code(label: str) -> str:
    return _SAME.get(label) or _SAME.get(label.upper(), label.upper().rstrip("."))


@cache
def _currencies() -> set[str]:
    from babel.numbers import list_currencies

    return list_currencies() | {"GBX", "ZAC", "ILA", "USDT", "¥"}
