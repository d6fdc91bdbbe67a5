"""Read a roster as people save it: CSV or Excel, written by hand or exported from Canvas or Moodle."""

import re
from pathlib import Path

from garchlab._reader.tables import Table, read_tables
from garchlab._validation.messages import warn
from garchlab.classroom.students import Student, check_students, words

# Headings without case, spaces or punctuation, the preferred one first.
_HEADINGS = {
    "id": (
        *("sisuserid", "id", "studentid", "idnumber", "studentnumber", "studentno"),
        *("matriculationnumber", "sisloginid", "userid", "username"),
    ),
    "name": ("name", "fullname", "studentname", "student"),
    "first": ("firstname", "givenname", "forename"),
    "last": ("lastname", "surname", "familyname"),
    "email": ("email", "emailaddress", "mail"),
    "team": ("team", "teamname", "teamid", "group", "groupname", "groups"),
    "canvas_id": ("canvasid", "canvasuserid"),
}
_NO_TEAM = {"-", "–", "—", "n/a", "#n/a", "none", "nan", "null"}
_CANVAS_NON_STUDENTS = {"", "points possible", "student, test", "test student"}
_ROWS_ABOVE_HEADINGS = 20


def read_roster(path: Path, sheet: str | None = None) -> list[Student]:
    try:
        table, top = _find_headings(read_tables(path), sheet)
        students = _read_students(table, top)
        check_students(students)
    except ValueError as error:
        named = str(error).startswith(f"{path.name}:") or str(path) in str(error)
        raise ValueError(str(error) if named else f"{path.name}: {error}") from None
    if table.encoding_is_guessed and (example := next((s for s in students if not s.name.isascii()), None)):
        warn(
            f"{path.name} does not say how its letters are encoded, and {table.encoding} is a guess. "
            f"If {example.name!r} looks wrong, save the file as CSV UTF-8 and read it with `class roster`."
        )
    return students


def _squeezed(row: list[str]) -> list[str]:
    return ["".join(words(cell)) for cell in row]


def _find_headings(tables: list[Table], sheet: str | None) -> tuple[Table, int]:
    if sheet is not None:
        names = ", ".join(str(table.sheet) for table in tables if table.sheet) or "none"
        tables = [table for table in tables if table.sheet == sheet]
        if not tables:
            raise ValueError(f"there is no sheet {sheet!r}. Its sheets: {names}.")
    found = []
    for table in tables:
        rows = enumerate(table.rows[:_ROWS_ABOVE_HEADINGS])
        tops = [top for top, row in rows if set(_squeezed(row)) & set(_HEADINGS["id"])]
        found += [(table, top) for top in tops[:1]]
    if not found:
        first = ", ".join(repr(cell[:30]) for cell in tables[0].rows[0][:8])
        raise ValueError(
            "a roster needs a column headed id, and may have name, email and team. "
            f"The first row of this one is {first}."
        )
    if len(found) > 1:
        names = ", ".join(repr(table.sheet) for table, _ in found)
        raise ValueError(f"the sheets {names} all look like rosters. Choose one with --sheet.")
    return found[0]


def _read_students(table: Table, top: int) -> list[Student]:
    headings = _squeezed(table.rows[top])
    rows = list(zip(table.lines[top + 1 :], table.rows[top + 1 :], strict=True))
    # In Canvas's gradebook, ID is Canvas's own number, and the university's is a SIS column.
    from_canvas = "id" in headings and bool({"sisuserid", "sisloginid"} & set(headings))
    if from_canvas:
        headings[headings.index("id")] = "canvasid"
        rows = [(line, row) for line, row in rows if row[0].casefold() not in _CANVAS_NON_STUDENTS]
    columns = _find_columns(headings, [row for _, row in rows])
    if not from_canvas:
        _warn_of_unread(table.rows[top], columns)
    width = len(headings)
    students = []
    for line, row in rows:
        if table.delimiter and any(row[width:]):
            raise ValueError(
                f"line {line} has more cells than there are headings. Put names with a "
                f"{table.delimiter!r} in quotation marks."
            )
        cells = {field: " ".join(row[at].split()) if at < len(row) else "" for field, at in columns.items()}
        if any(cells.values()) and _squeezed(row) != _squeezed(table.rows[top]):
            students.append(_student(cells, line))
    if not students:
        raise ValueError("there are no students under the headings.")
    # A row that is repeated in full says nothing new.
    return list(dict.fromkeys(students))


def _find_columns(headings: list[str], rows: list[list[str]]) -> dict[str, int]:
    columns = {}
    for field, names in _HEADINGS.items():
        places = [headings.index(name) for name in names if name in headings]
        filled = [at for at in places if any(at < len(row) and row[at] for row in rows)]
        if places:
            columns[field] = (filled or places)[0]
            if headings.count(headings[columns[field]]) > 1:
                raise ValueError(f"two columns are headed {headings[columns[field]]}. Delete or rename one.")
    return columns


def _warn_of_unread(headings: list[str], columns: dict[str, int]) -> None:
    """Names or teams may stand under a heading in another language."""
    known = {name for names in _HEADINGS.values() for name in names}
    unread = [
        repr(h[:30]) for h, key in zip(headings, _squeezed(headings), strict=True) if key and key not in known
    ]
    found = {"name" if field in ("first", "last") else field for field in columns}
    if unread and (lacking := [field for field in ("name", "team") if field not in found]):
        warn(
            f"The roster has no column headed {' or '.join(lacking)}, and these were not read: "
            f"{', '.join(unread[:8])}. If one should be, rename it and read the file with `class roster`."
        )


def _student(cells: dict[str, str], line: int) -> Student:
    team = cells.get("team", "")
    student_id = _as_typed(cells["id"])
    if not student_id:
        raise ValueError(f"line {line} has no id. Give it one, or delete the row.")
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", student_id, re.IGNORECASE):
        raise ValueError(
            f"line {line} has the id {student_id}, which a spreadsheet has rounded. "
            "Export the roster again, with that column formatted as text."
        )
    return Student(
        id=student_id,
        name=_full_name(cells.get("first", ""), cells.get("name", ""), cells.get("last", "")),
        email=cells.get("email", ""),
        team="" if team.casefold() in _NO_TEAM else _as_typed(team),
        canvas_id=_as_typed(cells.get("canvas_id", "")),
    )


def _full_name(first: str, name: str, last: str) -> str:
    """A column "name" may hold the whole name, or the half that the other column lacks."""
    first, last = ("" if set(words(half)) <= set(words(name)) else half for half in (first, last))
    return " ".join(filter(None, [first, name, last]))


def _as_typed(cell: str) -> str:
    """Undo what spreadsheets and pandas add to a number.

    >>> [_as_typed(cell) for cell in ['="007"', "'007", "7.0", "7.10"]]
    ['007', '007', '7', '7.10']
    """
    found = re.fullmatch(r'="(.*)"|\'(\d+)|(\d+)\.0', cell)
    return "".join(filter(None, found.groups())) if found else cell
