"""Make one flat, safe set of files from what a student uploaded."""

import io
import zipfile
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from garchlab.classroom.intake.uploads import Refused, Upload, list_zip, safe_parts

MEGABYTE = 1_000_000
MOST_FILES = 1_000
_DEEPEST_ZIP = 3

Files = dict[str, bytes]


@dataclass
class Allowance:
    """What one hand-in may still unpack. Zips and their contents both count."""

    megabytes: float
    used_bytes: int = 0
    used_files: int = 0

    def spend(self, uploads: list[Upload]) -> None:
        self.used_bytes += sum(upload.size for upload in uploads)
        self.used_files += len(uploads)
        if self.used_bytes > self.megabytes * MEGABYTE:
            raise Refused(
                f"it unpacks to {self.used_bytes / MEGABYTE:,.1f} MB or more, and the limit is "
                f"{self.megabytes:g} MB (see --max-size)"
            )
        if self.used_files > MOST_FILES:
            raise Refused(f"it has over {MOST_FILES:,} files")


def unpack(uploads: list[Upload], allowance: Allowance, left_out: list[str], depth: int = 0) -> list[Upload]:
    """Open the zips that hold notebooks. A zip of data stays whole, since the notebook may read it."""
    allowance.spend(uploads)
    files = []
    for upload in uploads:
        inside = _zip_contents(upload, left_out) if upload.has_suffix(".zip") else []
        if not any(file.has_suffix(".ipynb", ".zip") for file in inside):
            files.append(upload)
        elif depth == _DEEPEST_ZIP:
            raise Refused(f"it has zips inside zips, over {_DEEPEST_ZIP} deep")
        else:
            inside = unpack(inside, allowance, left_out, depth + 1)
            files += [replace(file, parts=upload.parts[:-1] + file.parts) for file in inside]
    return files


def _zip_contents(upload: Upload, left_out: list[str]) -> list[Upload]:
    content = upload.read()
    try:
        return list_zip(zipfile.ZipFile(io.BytesIO(content)), left_out)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        left_out.append(f"{upload.parts[-1]}: not a whole zip file, so it was kept unopened")
        return []


def flatten(uploads: list[Upload], assignment: str) -> list[Upload]:
    """Lift the notebook's folder to the top, where nbgrader looks, with whatever lies beside it."""
    notebooks = [upload.parts for upload in uploads if upload.has_suffix(".ipynb")]
    named = [parts for parts in notebooks if parts[-1].lower().startswith(assignment.lower())]
    top = min((parts[:-1] for parts in named or notebooks), key=len, default=())
    lifted = [replace(u, parts=u.parts[len(top) :]) for u in uploads if _is_under(u, top)]
    return lifted + [upload for upload in uploads if not _is_under(upload, top)]


def _is_under(upload: Upload, folder: tuple[str, ...]) -> bool:
    return upload.parts[:-1][: len(folder)] == folder


def read_files(uploads: list[Upload]) -> Files:
    """The contents by path. Of two files with one name, the second is numbered unless it is a copy."""
    files: Files = {}
    taken: Files = {}
    folders: dict[str, str] = {}
    paths = [safe_parts(upload.parts) for upload in uploads]
    for parts in paths:
        for depth in range(1, len(parts)):
            folders.setdefault("/".join(parts[:depth]).casefold(), parts[depth - 1])
    for upload, parts in zip(uploads, paths, strict=True):
        # The stamp is the class's own record, which a hand-in must not set.
        if parts[0].casefold() == "timestamp.txt":
            continue
        # One spelling a folder, since macOS and Windows take Data and data to be the same.
        parents = [folders["/".join(parts[:depth]).casefold()] for depth in range(1, len(parts))]
        path = first = PurePosixPath(*parents, parts[-1])
        content, number = upload.read(), 1
        while str(path).casefold() in folders or taken.get(str(path).casefold(), content) != content:
            number += 1
            path = first.with_stem(f"{first.stem} ({number})")
        if str(path).casefold() not in taken:
            files[str(path)] = taken[str(path).casefold()] = content
    return files
