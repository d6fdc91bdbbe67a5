"""Rows of text, and the limits on their size."""

from dataclasses import dataclass

MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 1_000_000
MAX_CELLS = 25_000_000


class NumberCell(str):
    """A cell that a workbook stores as a number, so that its point is certainly a decimal point.

    Examples
    --------
    >>> NumberCell("41.340") == "41.340"
    True
    """

    __slots__ = ()


@dataclass(frozen=True)
class Table:
    """A text file or one sheet, as rows of text.

    Attributes
    ----------
    rows : list of list of str
        Cells are trimmed, blank rows are absent, and rows may differ in length.
    lines : list of int
        Where each row starts in the file or sheet, counting from 1.
    sheet, delimiter, encoding : str
        Each is empty where it does not apply. Text with one column has no delimiter.
    encoding_is_guessed, quotes_numbers : bool
        Whether the code page is a guess, and whether the text puts quotation marks around numbers.
    quotes_only_text : bool
        Whether the text starts with a quotation mark and leaves its numbers bare, as R writes.

    Examples
    --------
    >>> Table([["Date", "Close"], ["2024-01-02", "10.5"]], lines=[1, 3]).rows[1]
    ['2024-01-02', '10.5']
    """

    rows: list[list[str]]
    lines: list[int]
    sheet: str = ""
    delimiter: str = ""
    encoding: str = ""
    encoding_is_guessed: bool = False
    quotes_numbers: bool = False
    quotes_only_text: bool = False


def too_large(what: str) -> ValueError:
    return ValueError(
        f"{what}, above the limit of {MAX_MEGABYTES} MB. "
        "Save only the rows and columns that you need as a new file."
    )


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise ValueError(
            f"It spreads over more than {MAX_CELLS:,} cells. Copy the table that you need to a new file."
        )
