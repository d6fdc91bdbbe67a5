"""From HTML tables and Excel 2003 XML to rows. Many sites serve these under the name .xls."""

from html.parser import HTMLParser

from garchlab._reader.tables.table import NumberCell, Table, check_cell_count


def read_markup(text: str) -> list[Table]:
    parser = _TableParser()
    try:
        parser.feed(text)
    except AssertionError:  # which is how Python's parser reports a broken declaration
        raise ValueError("Its HTML or XML is damaged. Download it again.") from None
    tables = []
    for sheet, rows in parser.sheets:
        lines = [line for line, row in enumerate(rows, start=1) if any(row)]
        tables.append(Table([rows[line - 1] for line in lines], lines, sheet=sheet))
    return [table for table in tables if table.rows]


class _TableParser(HTMLParser):
    """Lenient on purpose: such exports are seldom well formed."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[tuple[str, list[list[str]]]] = [("", [])]
        self._row: list[str] = []
        self._pieces: list[str] | None = None
        self._is_number = False
        self._span = 1
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        settings = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag == "worksheet":
            self.sheets.append((settings.get("name", ""), []))
        elif tag in ("tr", "row"):
            self._close_cell()
            self._row = []
            self.sheets[-1][1].append(self._row)
        elif tag in ("td", "th", "cell"):
            self._close_cell()
            self._add([""] * (_count(settings, "index") - 1 - len(self._row)))
            self._span = max(_count(settings, "colspan"), _count(settings, "mergeacross") + 1)
            self._pieces, self._is_number = [], False
        elif tag == "data":
            self._is_number = settings.get("type") == "Number"
        elif tag in ("br", "sup"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "tr", "row", "table"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(data)

    def _close_cell(self) -> None:
        if self._pieces is not None:
            text = " ".join("".join(self._pieces).split())
            self._add([NumberCell(text) if self._is_number else text] + [""] * (self._span - 1))
            self._pieces = None

    def _add(self, cells: list[str]) -> None:
        self._cells += len(cells)
        check_cell_count(self._cells)
        self._row.extend(cells)


def _count(settings: dict[str, str], name: str) -> int:
    value = settings.get(name, "")
    return int(value) if value.isdecimal() and len(value) <= 5 else 0
