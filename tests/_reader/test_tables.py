"""From files of every kind to rows, and from workbooks to prices."""

import datetime as dt
import io
import struct
import zipfile

import openpyxl
import pytest

from garchlab._reader.tables import read_tables
from garchlab.prices import Options, examine

DAYS = [dt.datetime(2024, 1, day) for day in (2, 3, 4)]


def workbook(file, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_cells_stay_text_with_their_line_numbers(tmp_path, encoding, newline):
    file = tmp_path / "list.txt"
    file.write_bytes(newline.join(["sep=;", "id;place", "", " 007 ;Zürich, Genève"]).encode(encoding))
    (table,) = read_tables(file)
    assert (table.rows, table.lines) == ([["id", "place"], ["007", "Zürich, Genève"]], [2, 4])
    assert table.encoding_is_guessed == (encoding == "cp1252")


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([7, 12.0, DAYS[0]])
    book.active["A1"].number_format = "0000"
    book.save(tmp_path / "list.xlsx")
    assert read_tables(tmp_path / "list.xlsx")[0].rows == [["0007", "12", "2024-01-02"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n,,\r\n", "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\n<!DOCTYPE html><html><table><tr><td>2024-01-02<td>10</table>", "saved web page"),
        (b'<?xml version="1.0"?><rates/>', "XML"),
        (b'{"error": "limit reached"}', "JSON"),
        (b"\x89PNG\r\n", "picture"),
        (b"\x1f\x8b\x08", "compressed"),
        (bytes(range(256)) * 4, "binary"),
        (zipped(inside="a,b"), "zip archive"),
        (b"PK\x03\x04 cut short", "damaged"),
        (zipped(**{"xl/workbook.xml": "<"}), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "protected by a password"),
        (b'a,b\n1,"2\n3,4\n', "Line 2 opens a quotation mark"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(tmp_path, content, message):
    (tmp_path / "data.csv").write_bytes(content)
    with pytest.raises(ValueError, match=f"^data.csv: .*{message}"):
        read_tables(tmp_path / "data.csv")


def test_size_limit_counts_the_unpacked_workbook(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50_000_001)
    (tmp_path / "big.xlsx").write_bytes(zipped(**{"xl/workbook.xml": bytes(50_000_001)}))
    for name in ("big.csv", "big.xlsx"):
        with pytest.raises(ValueError, match="above the limit of 50 MB"):
            read_tables(tmp_path / name)


def test_wrong_paths(tmp_path):
    (tmp_path / "prices.csv").touch()
    with pytest.raises(FileNotFoundError, match=r"Did you mean 'prices\.csv'"):
        read_tables(tmp_path / "price.csv")
    for path, message in [(tmp_path, "folder"), ("data\tables.csv", "write /"), (3, "name of a file")]:
        with pytest.raises(ValueError, match=message):
            read_tables(path)


def test_the_sheet_with_prices_is_found_and_several_are_asked_about(tmp_path):
    first = [["Date", "Close"], *zip(DAYS, [1.085, 1.091, 1.102], strict=True)]
    second = [["Date", "Close"], *zip(DAYS, ["20,5", "21,5", 22.5], strict=True)]
    notes = [["Updated", DAYS[0], 3]]
    dividends = [["Date", "Dividend"], *zip(DAYS, [1, 1, 1], strict=True)]
    file = workbook(tmp_path / "one.xlsx", Notes=notes, Paid=dividends, Daily=first)
    assert examine(file, Options()).prices.tolist() == [1.085, 1.091, 1.102]
    file = workbook(tmp_path / "two.xlsx", Notes=notes, Euro=first, Oil=second)
    with pytest.raises(ValueError, match=r'Euro, Oil\. Choose one, as in sheet="Euro"'):
        examine(file, Options())
    with pytest.raises(ValueError, match="Notes, Euro, Oil"):
        examine(file, Options(sheet="Gold"))
    assert examine(file, Options(sheet="oil")).prices.tolist() == [20.5, 21.5, 22.5]


def test_csv_lines_in_the_first_column_of_a_sheet(tmp_path):
    file = workbook(tmp_path / "packed.xlsx", Data=[["Date,Close"], ["2024-01-02,10.5"], ["2024-01-03,11"]])
    assert examine(file, Options()).prices.tolist() == [10.5, 11]


def old_workbook():
    """A minimal Excel 97 file: one stream of records, in a compound document of 512-byte sectors."""

    def record(code, body=b""):
        return struct.pack("<HH", code, len(body)) + body

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 0))

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiI4x", title, len(title), kind, 1, -1, -1, child, start, size)

    general, date = (record(0xE0, struct.pack("<HHH14x", 0, form, 0xFFF4)) for form in (0, 14))
    head = begin(5) + general + date
    head += record(0x85, struct.pack("<IHBB", len(head) + 17, 0, 1, 0) + b"S") + record(0x0A)
    cells = [(0, 0, 1, 45293), (0, 1, 0, 1.085), (1, 0, 1, 45294), (1, 1, 0, 1.091)]
    sheet = (
        begin(0x10) + b"".join(record(0x203, struct.pack("<HHHd", *cell)) for cell in cells) + record(0x0A)
    )
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x8i109i", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108
    )
    chains = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return header + chains + directory.ljust(512, b"\0") + (head + sheet).ljust(4096, b"\0")


@pytest.mark.parametrize(
    "content",
    [
        old_workbook(),
        b"<html><table><tr><th colspan=2>Fund</th></tr><tr><th>Datum<th>Schluss<br>kurs"
        b"<tr><td>2024-01-02<td>1,0850&nbsp;&euro;<tr><td>2024-01-03<td><b>1,0910</b></table>",
        b'<?xml version="1.0"?><ss:Workbook><ss:Worksheet ss:Name="NAV"><ss:Table>'
        + b"".join(
            b'<ss:Row><ss:Cell><ss:Data ss:Type="DateTime">2024-01-0%dT00:00:00.000</ss:Data></ss:Cell>'
            b'<ss:Cell ss:Index="3"><ss:Data ss:Type="Number">%s</ss:Data></ss:Cell></ss:Row>' % row
            for row in [(2, b"1.085"), (3, b"1.091")]
        )
        + b"</ss:Table></ss:Worksheet></ss:Workbook>",
    ],
    ids=["binary", "html", "xml"],
)
def test_the_three_things_called_xls(tmp_path, content):
    (tmp_path / "export.xls").write_bytes(content)
    assert examine(tmp_path / "export.xls", Options()).prices.to_dict() == {DAYS[0]: 1.085, DAYS[1]: 1.091}
