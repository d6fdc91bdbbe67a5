"""Write marks for a spreadsheet, for Canvas's gradebook import, or for Moodle's."""

import csv
import io
import re
from collections import defaultdict
from itertools import count
from pathlib import Path

from garchlab._validation.messages import listing
from garchlab.classroom.folder import write_atomically
from garchlab.classroom.mark_sheets import MarkSheet
from garchlab.classroom.students import Student

Cell = str | float | None

# Also after a semicolon, where a spreadsheet in much of Europe starts a new cell.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")
_NOT_FOR_MARKS = {".db", ".ipynb", ".json", ".ods", ".py", ".toml", ".xls", ".zip"}
_MOST_IDS_SHOWN = 12


def table(students: list[Student], sheets: list[MarkSheet], form: str) -> list[list[Cell]]:
    """The headings and a row a student. None stands where there is no mark."""
    if form != "plain":
        # Importing an empty column would clear marks that were entered on the platform.
        sheets = [sheet for sheet in sheets if sheet.points]
        if not sheets:
            raise ValueError(
                "There are no marks to import yet. First run: garchlab class grade DIR ASSIGNMENT"
            )
    names = [sheet.assignment for sheet in sheets]
    marks = {
        s.id: [round(sheet.points[s.id], 4) if s.id in sheet.points else None for sheet in sheets]
        for s in students
    }
    if form == "canvas":
        # Canvas tries ID, each SIS column, then the name. A roster's id may be either kind of SIS id.
        return [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *names],
            ["Points Possible", "", "", "", "", *(sheet.out_of for sheet in sheets)],
            *([s.name or s.id, s.canvas_id, s.id, s.id, "", *marks[s.id]] for s in students),
        ]
    if form == "moodle":
        return [
            ["ID number", "Email address", "Full name", *names],
            *([s.id, s.email, s.name, *marks[s.id]] for s in students),
        ]
    return [["id", "name", "team", *names], *([s.id, s.name, s.team, *marks[s.id]] for s in students)]


def as_csv(rows: list[list[Cell]], form: str) -> str:
    # For a new grade item, Moodle's importer takes only "-" to mean no grade.
    nothing = "-" if form == "moodle" else ""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([nothing if cell is None else _as_text(cell) for cell in row] for row in rows)
    return text.getvalue()


def _as_text(cell: str | float) -> str:
    """A number, or text that no spreadsheet will run.

    >>> [_as_text(cell) for cell in [17.0, 0.25, "=1+1", "Smith-Jones"]]
    ['17', '0.25', "'=1+1", 'Smith-Jones']
    """
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else f"{cell:.10g}"


def _as_workbook(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook()
    for line, row in enumerate(rows, start=1):
        for column, value in enumerate(row, start=1):
            cell = workbook.active.cell(line, column)
            if isinstance(value, str):
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
                cell.data_type, cell.number_format = "s", "@"
            else:
                cell.value = value
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def save(rows: list[list[Cell]], path: Path, form: str) -> Path | None:
    """Write CSV, or a workbook for .xlsx. An older file may hold edits: it is kept, and its path returned."""
    if path.suffix.lower() in _NOT_FOR_MARKS or (path.exists() and not path.is_file()):
        raise ValueError(f"Marks cannot be written to {path}. Name a file that ends in .csv or .xlsx.")
    content = _as_workbook(rows) if path.suffix.lower() == ".xlsx" else as_csv(rows, form).encode("utf-8")
    kept = None
    if path.exists() and (before := path.read_bytes()) not in (content, b""):
        names = (path.with_stem(f"{path.stem}-old-{number}") for number in count(1))
        kept = next(name for name in names if not name.exists())
        write_atomically(kept, before)
    write_atomically(path, content)
    return kept


def remarks(sheets: list[MarkSheet]) -> list[str]:
    """What the numbers do not show: unmarked parts, why a cell is empty, and which rule lowered a mark."""
    lines = []
    for sheet in sheets:
        if not sheet.points and not sheet.notes:
            continue
        lines.append(f"{sheet.assignment}: marks out of {sheet.out_of:g} for {len(sheet.points)} student(s).")
        if sheet.unmarked:
            total = sum(map(len, sheet.unmarked.values()))
            lines.append(f"  Written answers still unmarked ({total}), which add nothing so far:")
            by_parts = defaultdict(list)
            for owner, parts in sheet.unmarked.items():
                by_parts[", ".join(parts)].append(owner)
            lines += [
                f"    {listing(owners, _MOST_IDS_SHOWN)}: {parts}" for parts, owners in by_parts.items()
            ]
        by_note = defaultdict(list)
        for owner, note in sheet.notes:
            by_note[note].append(owner)
        if sheet.no_hand_in:
            by_note["left empty: no hand-in"] = sheet.no_hand_in
        lines += [f"  {listing(owners, _MOST_IDS_SHOWN)}: {note}" for note, owners in by_note.items()]
    return lines or ["Nothing has been handed in yet, so every cell is empty."]
