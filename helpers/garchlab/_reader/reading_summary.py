"""What was read from a file, and how to say so."""

from collections import defaultdict
from dataclasses import dataclass

import pandas as pd

from garchlab._validation.messages import counted, listing


@dataclass(frozen=True)
class LeftOut:
    line: int
    date: str  # empty if the row has none
    reason: str
    cell: str = ""  # quoted, where it shows what is wrong

    @property
    def place(self) -> str:
        return self.date or f"line {self.line}"


@dataclass(frozen=True)
class Reading:
    """The prices in a file, with everything that was decided on the way."""

    file: str
    prices: pd.Series
    column: str
    form: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]

    def summary(self) -> str:
        """A line or two, for a notebook."""
        dates = self.prices.index
        lines = [
            f"{self.file}: {len(dates):,} prices from {self.column}, {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}."
        ]
        by_reason = defaultdict(list)
        for row in self.left_out:
            by_reason[row.reason].append(row.place)
        for reason, places in by_reason.items():
            lines.append(f"Left out {counted(len(places), 'row')} ({reason}): {listing(places, 5)}.")
        return "\n".join(lines)

    def report(self) -> str:
        """Everything, with each row that was left out."""
        dates, values = self.prices.index, self.prices.to_numpy()
        lines = [
            f"File      {self.file}",
            f"Form      {'; '.join(self.form)}",
            f"Taken     {len(dates):,} prices from {self.column}",
            f"First     {dates[0]:%Y-%m-%d}  {values[0]:.15g}",
            f"Last      {dates[-1]:%Y-%m-%d}  {values[-1]:.15g}",
            f"Left out  {counted(len(self.left_out), 'row')}",
        ]
        for row in self.left_out:
            lines.append("  " + " ".join(filter(None, (f"line {row.line}:", row.date, row.reason, row.cell))))
        return "\n".join(lines + [f"Warning   {warning}" for warning in self.warnings])
