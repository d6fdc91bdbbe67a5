"""The other columns of the chosen asset, which can bear out its prices or contradict them."""

from dataclasses import dataclass, field, replace

import numpy as np

from garchlab._reader.column_kinds import Column
from garchlab._reader.dated_blocks import Block
from garchlab._reader.headings import Role, read_heading
from garchlab._reader.numerals import read_numbers, split_scale

_MOST_COLUMNS = 30


@dataclass(frozen=True)
class Neighbours:
    block: Block  # oldest row first
    columns: list[Column]
    price: Column
    decimal: str
    bar: dict[str, Column]  # the open, high, low and close, where only their numbers showed them
    _read: dict[int, np.ndarray] = field(default_factory=dict, init=False)

    def on_rows(self, rows: np.ndarray) -> "Neighbours":
        return replace(self, block=self.block.only(rows.tolist()))

    def numbers(self, position: int) -> np.ndarray:
        if position not in self._read:
            cells = self.block.cells(position)
            numbers = read_numbers(cells, self.decimal)
            # Prices in whole numbers do not show the file's decimal mark.
            if np.isnan(numbers).mean() > 0.5 and position != self.price.position:
                other = read_numbers(cells, "," if self.decimal == "." else ".")
                numbers = min(numbers, other, key=lambda read: np.isnan(read).sum())
            self._read[position] = numbers
        return self._read[position]

    def amounts(self, position: int) -> np.ndarray:
        """The numbers of a column that may write 1.5M for 1,500,000."""
        bare, scales = zip(*map(split_scale, self.block.cells(position)), strict=True)
        return (
            self.numbers(position) if set(scales) == {1} else read_numbers(list(bare), self.decimal) * scales
        )

    def nearby(self) -> list[Column]:
        """The other columns, but in a wide table only the nearest, and none under another asset's name."""
        price, others = self.price, [column for column in self.columns if column != self.price]
        if any(column.heading == price.heading != "" and column.tags != price.tags for column in others):
            others = [column for column in others if column.tags == price.tags]
        others = [c for c in others if not (c.rest and price.rest and c.role == price.role != Role.UNKNOWN)]
        return sorted(others, key=lambda column: abs(column.position - price.position))[:_MOST_COLUMNS]

    def headed(self, *kinds: str) -> Column | None:
        """The asset's column of one of these kinds, such as its "high"."""
        if kinds[0] in self.bar:
            return self.bar[kinds[0]]
        if self.price.role == Role.UNKNOWN and self.price.heading.isupper():
            return None  # among tickers, LOW is another one
        found = [
            column
            for column in (self.price, *self.nearby())
            if column.content != "dates"
            and column.rest in ((), self.price.rest)
            and (own := read_heading(column.heading).kinds).intersection(kinds)
            and not own & {"change", "quote", "date"}
        ]
        # Of "High" and "Adj. High", the plain one, so that all the bar's columns are on one scale.
        return min(
            found,
            key=lambda c: (c.rest != self.price.rest, c.role > Role.CLOSE, not _is_plain(c)),
            default=None,
        )


def _is_plain(column: Column) -> bool:
    return "adjusted" not in read_heading(column.heading).kinds
