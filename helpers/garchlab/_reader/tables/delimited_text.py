"""From text to rows, with the separator found from the text."""

import csv
import io
import re
from dataclasses import replace
from itertools import chain

from garchlab._reader.tables.table import Table, check_cell_count

# The comma is last because it also occurs inside numbers, dates and names.
_DELIMITERS = "\t;|,"
_DECLARATION = re.compile(r'\s*"?sep=([^\r\n])"?[;,\t ]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_QUOTED_NUMBER = re.compile(r'"\d+[.,]\d+"')
_END = "\x00"


def split_text(text: str) -> Table:
    declared = _DECLARATION.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    delimiter = declared[1] if declared else _find_delimiter(text)
    if delimiter:
        check_cell_count(text.count(delimiter))
    if delimiter == "," and ";" in text:
        # A spreadsheet that expected semicolons pads the lines with them when it saves.
        text = re.sub(r"(?<!;);+(?=[\r\n]|\Z)", "", text)
    table = _split(text, delimiter or _harmless_delimiter(text))
    quotes_numbers = bool(_QUOTED_NUMBER.search(text, 0, 100_000))
    only_text = text.startswith('"') and not quotes_numbers
    return replace(table, delimiter=delimiter, quotes_numbers=quotes_numbers, quotes_only_text=only_text)


def unpack_single_column(table: Table) -> Table:
    """Split again if whole lines sit in the first column, as when Excel expected another separator."""
    if any(any(row[1:]) for row in table.rows):
        return table
    text = "\n".join(row[0].replace("\n", " ").replace("\r", " ") for row in table.rows)
    # Unlike a column of "Surname, Name", packed lines have the separator in their heading too.
    if not _find_delimiter(text) or not re.search(f"[{_DELIMITERS}]", table.rows[0][0]):
        return table
    inner = split_text(text)
    lines = [table.lines[line - 1] for line in inner.lines]
    return replace(inner, lines=lines, sheet=table.sheet)


def _harmless_delimiter(text: str) -> str:
    """For one column: a separator that still strips the empty cells after it."""
    return next((mark for mark in ";," if re.search(rf"{mark}\r?$", text[:100_000], re.MULTILINE)), "\t")


def _find_delimiter(text: str) -> str:
    middle = max(len(text) // 2, 30_000)
    sample = text[:30_000].splitlines() + text[middle : middle + 30_000].splitlines()[1:]
    # Quoted text counts as one cell, whatever it holds.
    sample = [_QUOTED.sub("x", line).strip(_DELIMITERS + " ") for line in sample]
    splits = {mark: sum(mark in line for line in sample) for mark in _DELIMITERS}
    most = max(splits.values())
    if not most:
        return ""
    return next(mark for mark in _DELIMITERS if splits[mark] > most / 2)


def _split(text: str, delimiter: str) -> Table:
    # A quote that is never closed swallows the end marker, and so gives itself away.
    source = chain(io.StringIO(text, newline=None), [_END])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    rows, lines, line = [], [], 1
    # Trimming takes as long as splitting, and most downloads have nothing to trim.
    is_trim = text.isascii() and not any(mark in text for mark in ' \t\v\f"'.replace(delimiter, ""))
    try:
        for record in reader:
            cells = record if is_trim else list(map(str.strip, record))
            if any(cells):
                rows.append(cells)
                lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f'Line {line} has an endless cell. Look there for a quotation mark (") that is never closed.'
        ) from None
    if rows[-1] != [_END]:
        raise ValueError(f'Line {lines[-1]} opens a quotation mark (") that is never closed. Remove it.')
    return Table(rows[:-1], lines[:-1])
