"""The choices that settle an ambiguous file, and how messages spell them."""

from dataclasses import dataclass

import numpy as np

# A message that offers columns, sheets or assets to choose from lists this many.
MOST_CHOICES = 60


@dataclass(frozen=True)
class Options:
    """The choices that settle a file which can be read in two ways.

    Parameters
    ----------
    column, sheet, dayfirst, decimal
        As in `gl.read_prices`.
    command_line : bool
        Make messages say `--column`, and not `column=`.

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


def quote(cell: str) -> str:
    """A cell for a message: short, and with control characters made visible."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")
