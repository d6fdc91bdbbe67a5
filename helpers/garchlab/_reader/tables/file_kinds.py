"""Opening a file, and telling from its content what kind it is."""

import difflib
import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from garchlab._reader.tables.decoding import decode
from garchlab._reader.tables.delimited_text import split_text, unpack_single_column
from garchlab._reader.tables.html_and_xml import read_markup
from garchlab._reader.tables.table import MAX_BYTES, Table, too_large
from garchlab._reader.tables.workbooks import read_xls, read_xlsx

_USE_A_TABLE = "Use a CSV or Excel file instead."
_UNPACK = "It is a compressed archive. Unpack it, and use the CSV or Excel file inside."
_SIGNATURES = {
    (b"%PDF",): f"It is a PDF document. {_USE_A_TABLE}",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): f"It is a picture. {_USE_A_TABLE}",
    (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!", b"\xfd7zXZ", b"BZh9"): _UNPACK,
    (b"{\\rtf",): "It is a rich-text (RTF) document. Save it as plain text.",
    (b"PAR1",): "It is a Parquet file. Read it with pandas.read_parquet, and save it with .to_csv.",
    (b"version https://git-lfs",): "It is a Git LFS pointer, not the data. Download the raw file.",
}
_MARKUP = re.compile(
    r"<(?:!doctype|!--|\?xml|(?:html|head|body|table|meta|div|style|script)[\s>])", re.IGNORECASE
)


class MissingFileError(FileNotFoundError, ValueError):
    """Caught both as bad input and as the usual error for a missing file."""


def read_tables(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    familiarity: Callable[[str], int] | None = None,
) -> list[Table]:
    """The tables in a CSV, text or Excel file.

    Parameters
    ----------
    path : str or Path
        The file. Its content decides what kind it is, not its name.
    encoding : str, optional
        For text without a byte-order mark. The default is UTF-8, else a guess at the code page.
    familiarity : function, optional
        Counts the words that the caller expects in a piece of text, to improve that guess.

    Returns
    -------
    list of Table
        One for text, and one for each sheet of a workbook that is not blank.

    Raises
    ------
    ValueError
        If the file is missing, empty, too large or not a table. The message begins with the file's name.

    Examples
    --------
    >>> pd.DataFrame({"id": ["007"], "team": ["A"]}).to_csv("roster.csv", sep=";", index=False)
    >>> read_tables("roster.csv")[0].rows
    [['id', 'team'], ['007', 'A']]
    """
    file = _existing_file(path)
    try:
        tables = _read(file, encoding, familiarity)
        if not tables:
            raise ValueError("It is empty. Download or save it again.")
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    return tables


def _existing_file(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f'Give the name of a file, such as "data.csv"; got {type(path).__name__}.')
    if re.match(r"(?:https?|ftp)://", str(path)):
        raise ValueError("That is a web address. Download the file in your browser, and give its name.")
    if re.search(r"[\x00-\x1f]", str(path)):
        raise ValueError(f"{str(path)[:80]!r} is not a file name. In a path, write / in place of each \\.")
    file = Path(path).expanduser()
    if file.is_file():
        return file
    if file.exists():
        raise ValueError(f"{path} is a folder or a device. Give the name of a file.")
    neighbours = [entry.name for entry in file.parent.glob("*")]
    close = difflib.get_close_matches(file.name, neighbours, n=1)
    advice = f"Did you mean {close[0]!r}?" if close else "Check its name, and the folder that it is in."
    raise MissingFileError(f"There is no file {str(path)!r}. {advice}")


def _read(file: Path, encoding: str | None, familiarity: Callable[[str], int] | None) -> list[Table]:
    size = file.stat().st_size
    if size > MAX_BYTES:
        raise too_large(f"It has {size / 1e6:,.1f} MB")
    data = file.read_bytes()
    for signatures, message in _SIGNATURES.items():
        if data[:100].lstrip().startswith(signatures):
            raise ValueError(message)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        tables = read_xlsx(data)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        tables = read_xls(data)
    else:
        text, encoding, guessed = decode(data, encoding, familiarity)
        tables = _text_tables(text.rstrip("\x00\x1a"), file.suffix.lower())
        return [replace(table, encoding=encoding, encoding_is_guessed=guessed) for table in tables]
    return [unpack_single_column(table) for table in tables if table.rows]


def _text_tables(text: str, suffix: str) -> list[Table]:
    start = text[:4000].lstrip()
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > 5:
        raise ValueError(f"It holds binary data, not text. {_USE_A_TABLE}")
    text = text.replace("\x00", " ")  # fixed-width exports pad with these
    if _MARKUP.match(start):
        # A table on an ordinary page is often only the part that had loaded, so it is not read.
        is_export = suffix in (".xls", ".xlsx") or "schemas-microsoft-com:office" in start
        if is_export and (tables := read_markup(text)):
            return tables
        if start.startswith("<?xml") and "<html" not in start.lower():
            raise ValueError(f"It is an XML document. {_USE_A_TABLE}")
        raise ValueError(
            "It is a saved web page (HTML), not a data file. Go back to the site, sign in if it asks, "
            "and use its download or export button."
        )
    if re.match(r'\{\s*["}]|\[\s*[\[{\]]', start):
        raise ValueError(f"It is JSON, such as a web service's reply or a notebook. {_USE_A_TABLE}")
    table = split_text(text)
    return [unpack_single_column(table)] if table.rows else []
