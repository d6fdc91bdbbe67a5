"""List the files in a folder or a zip, without trusting their names or their sizes."""

import os
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath

from garchlab.classroom.students import is_windows_device

_CLUTTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_LONGEST_NAME = 100
_DEEPEST_PATH = 10


class Refused(ValueError):
    """Why a file or a hand-in cannot be taken."""


@dataclass(frozen=True)
class Upload:
    """One file. `parts` are the names on its path, as they came, and `read` gives at most `size` bytes."""

    parts: tuple[str, ...]
    size: int
    read: Callable[[], bytes]

    def has_suffix(self, *suffixes: str) -> bool:
        return self.parts[-1].lower().endswith(suffixes)


@contextmanager
def open_source(source: Path, left_out: list[str]) -> Iterator[list[Upload]]:
    """The files of a folder or a zip, or one plain file. What is unsafe to take goes to `left_out`."""
    if source.is_dir():
        yield list(_list_folder(source, left_out))
    elif not source.is_file():
        raise ValueError(f"There is no file or folder {source}.")
    elif source.suffix.lower() != ".zip":
        yield [Upload((source.name,), source.stat().st_size, source.read_bytes)]
    else:
        try:
            archive = zipfile.ZipFile(source)
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise ValueError(f"{source} is not a whole zip file. Download it again.") from None
        with archive:
            yield list_zip(archive, left_out)


def list_zip(archive: zipfile.ZipFile, left_out: list[str]) -> list[Upload]:
    uploads = []
    for member in archive.infolist():
        name = _member_name(member)
        parts = tuple(part for part in name.split("/") if part not in ("", "."))
        if name.startswith("/") or ".." in parts or re.match(r"[A-Za-z]:/", name):
            left_out.append(f"{name}: its path leads out of the archive")
        elif stat.S_ISLNK(member.external_attr >> 16):
            left_out.append(f"{name}: a link, not a file")
        elif parts and not name.endswith("/") and not any(map(_is_clutter, parts)):
            uploads.append(Upload(parts, member.file_size, partial(_read_member, archive, member)))
    return uploads


def safe_parts(parts: tuple[str, ...]) -> tuple[str, ...]:
    """A path that Windows, macOS and Linux can all store.

    >>> safe_parts(("aux", "what?.ipynb"))
    ('_aux', 'what_.ipynb')
    """
    return tuple(_safe_name(part) for part in parts[-_DEEPEST_PATH:])


def _safe_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name)
    name = "".join(c if c.isprintable() and c not in '<>:"/\\|?*' else "_" for c in name).rstrip(". ") or "_"
    if len(name.encode()) > _LONGEST_NAME:
        suffix = PurePath(name).suffix[:10]
        name = name.encode()[: _LONGEST_NAME - len(suffix.encode())].decode(errors="ignore") + suffix
    return f"_{name}" if is_windows_device(name) else name


def _is_clutter(name: str) -> bool:
    return name.startswith(".") or name.lower() in _CLUTTER


def _list_folder(root: Path, left_out: list[str]) -> Iterator[Upload]:
    def unreadable(error: OSError) -> None:
        left_out.append(f"{error.filename}: {error.strerror}")

    for parent, folders, files in os.walk(root, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for name in [*folders, *sorted(name for name in files if not _is_clutter(name))]:
            path = Path(parent, name)
            if path.is_symlink():
                left_out.append(f"{path.relative_to(root).as_posix()}: a link, not a file")
            elif path.is_file():
                yield Upload(path.relative_to(root).parts, path.stat().st_size, partial(_read_file, path))


def _read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Refused(f"{path.name} cannot be read ({error.strerror})") from None


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        # macOS writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise Refused(f"{member.filename} is locked with a password")
    # Only for these two does zipfile stop unpacking at the size that it was asked for.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refused(f"{member.filename} is packed in an unusual way: unzip it, and collect the folder")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError):
        raise Refused(f"{member.filename} is damaged in its zip") from None
