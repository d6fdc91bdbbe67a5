"""From Excel workbooks to rows."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Any

from garchlab._reader.tables.table import (
    MAX_BYTES,
    NumberCell,
    Table,
    check_cell_count,
    too_large,
)

Sheets = Iterator[tuple[str, Iterable[list[str]]]]
_DAMAGED = (
    "It looks like a workbook, but is damaged, protected by a password or of another kind. "
    "Download it again, or open it and save the table as CSV."
)


def read_xlsx(data: bytes) -> list[Table]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise ValueError(_DAMAGED) from None
    names = {member.filename for member in members}
    if "xl/workbook.xml" not in names:
        if "word/document.xml" in names:
            raise ValueError("It is a Word document. Use a CSV or Excel file instead.")
        if names & {"content.xml", "xl/workbook.bin", "Index/Document.iwa"}:
            raise ValueError("It is an OpenDocument, Numbers or .xlsb file. Save it as CSV or .xlsx.")
        raise ValueError("It is a zip archive. Unpack it, and use the CSV or Excel file inside.")
    # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
    unpacked = sum(member.file_size for member in members)
    if unpacked > MAX_BYTES:
        raise too_large(f"It unpacks to {unpacked / 1e6:,.1f} MB")
    return _collect(_xlsx_sheets, data)


def read_xls(data: bytes) -> list[Table]:
    return _collect(_xls_sheets, data)


def _collect(sheets: Callable[[bytes], Sheets], data: bytes) -> list[Table]:
    tables, cells = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            for name, rows in sheets(data):
                table = Table([], [], sheet=name)
                tables.append(table)
                for line, row in enumerate(rows, start=1):
                    cells += len(row) + 1
                    check_cell_count(cells)
                    if any(row):
                        table.rows.append(row)
                        table.lines.append(line)
    except Exception as error:  # the libraries raise errors of a dozen kinds for a broken file
        check_cell_count(cells)
        raise ValueError(_DAMAGED) from error
    return tables


def _xlsx_sheets(data: bytes) -> Sheets:
    from openpyxl import load_workbook

    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # exporters often declare a wrong size
            rows = (
                ["" if cell.value is None else _text(cell.value, cell.number_format) for cell in row]
                for row in sheet.iter_rows()
            )
            yield sheet.title, rows


def _xls_sheets(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(cell.value, shown_as.format_str if shown_as else "")

    for sheet in book.sheets():
        yield sheet.name, ([text(cell) for cell in row] for row in sheet.get_rows())


def _text(value: object, number_format: str | None = "") -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if number_format and number_format.endswith("%"):
        return f"{100 * value:.12g}%"
    digits = repr(value).removesuffix(".0")
    # An id such as 00123 is stored as 123 with the format 00000.
    padded = number_format and digits.isdigit() and re.fullmatch("0+", number_format)
    return NumberCell(digits.zfill(len(number_format or "")) if padded else digits)
