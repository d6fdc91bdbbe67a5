"""Take in hand-ins: sort them by student, keep the earlier ones, and account for every file."""

import hashlib
import json
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from garchlab.classroom.folder import ClassFolder, write_atomically
from garchlab.classroom.intake.hand_in_files import MEGABYTE, Allowance, Files, flatten, read_files, unpack
from garchlab.classroom.intake.ownership import Label, Matcher
from garchlab.classroom.intake.uploads import Refused, Upload, open_source

MAX_MEGABYTES = 100
# A whole download may be this many times the limit of one hand-in.
_DOWNLOAD_FACTOR = 50
_RECEIPT = ".collected"
_TYPED_ID = re.compile(rb"""STUDENT_ID\s*=\s*\\?["'](\w[\w.@+-]{0,79})\\?["']""")


@dataclass
class Collection:
    """What became of everything in a source. The first five list ids; the others, sentences."""

    new: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    late: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class _Parcel:
    """The files that one person uploaded together."""

    label: Label
    shown: str
    uploads: list[Upload] = field(default_factory=list)


def collect(
    folder: ClassFolder,
    assignment: str,
    source: Path,
    *,
    student: str | None = None,
    matches: dict[str, str] | None = None,
    max_megabytes: float = MAX_MEGABYTES,
    force: bool = False,
) -> Collection:
    """Copy the hand-ins in `source` to submitted/<id>/<assignment>.

    With `student`, all of `source` is that student's. `matches` gives the id for names that contain a
    text. `force` takes hand-ins that look older than the present ones, or meant for another assignment.
    """
    folder.check_assignment(assignment)
    submitters = folder.submitters(assignment)
    matcher = Matcher(submitters)
    overrides = {text: matcher.one(who) for text, who in (matches or {}).items()}
    result = Collection()
    with folder.lock(), open_source(source, result.refused) as uploads:
        _check_download(source, uploads, max_megabytes)
        if student is None:
            parcels = _sort_into_parcels(uploads, matcher, overrides)
            by_owner = _settle_owners(parcels, matcher, max_megabytes, result)
        else:
            by_owner = {matcher.one(student): [_one_parcel(uploads, matcher, source.name)]}
        if not force:
            _check_meant_for(assignment, folder.assignments(), uploads)
        for owner, own in sorted(by_owner.items()):
            try:
                files = _read_hand_in(folder, assignment, owner, own, max_megabytes, result)
                _store(folder, assignment, owner, files, force or student is not None, result)
            except Refused as reason:
                result.refused.append(f"{owner}: {reason}")
    result.missing = [owner for owner in submitters if not folder.submitted(owner, assignment).exists()]
    return result


def _check_download(source: Path, uploads: list[Upload], max_megabytes: float) -> None:
    if not uploads:
        raise ValueError(f"{source} holds no files to collect.")
    megabytes = sum(upload.size for upload in uploads) / MEGABYTE
    if megabytes > _DOWNLOAD_FACTOR * max_megabytes:
        raise ValueError(
            f"{source} unpacks to {megabytes:,.0f} MB, over the limit of "
            f"{_DOWNLOAD_FACTOR * max_megabytes:,g} MB, so nothing was collected. "
            "If that size is right, raise --max-size."
        )


def _check_meant_for(assignment: str, assignments: list[str], uploads: list[Upload]) -> None:
    notebooks = [upload.parts[-1].lower() for upload in uploads if upload.has_suffix(".ipynb")]
    counts = {
        name: sum(bool(re.search(rf"(?<![a-z]){re.escape(name.lower())}(?!\d)", file)) for file in notebooks)
        for name in assignments
    }
    other = max(counts, key=lambda name: counts[name])
    if (
        counts[other] > max(len(notebooks) / 2, counts[assignment])
        and counts[assignment] <= counts[other] / 4
    ):
        raise ValueError(
            f"Most of these notebooks are named after {other}, not {assignment}, so nothing was collected. "
            "If they are the right ones, add --force."
        )


def _sort_into_parcels(uploads: list[Upload], matcher: Matcher, overrides: dict[str, str]) -> list[_Parcel]:
    def label(name: str, is_file: bool) -> Label:
        found = matcher.label(name, is_file)
        chosen = {owner for text, owner in overrides.items() if text.casefold() in name.casefold()}
        return replace(found, owners=frozenset(chosen)) if chosen else found

    parcels: dict[str, _Parcel] = {}
    labels = {key: label(*key) for key in {(u.parts[0], len(u.parts) == 1) for u in uploads}}
    for upload in uploads:
        found = labels[upload.parts[0], len(upload.parts) == 1]
        own_parts = tuple(filter(None, (found.file, *upload.parts[1:]))) or upload.parts
        parcel = parcels.setdefault(found.origin, _Parcel(found, upload.parts[0]))
        parcel.uploads.append(replace(upload, parts=own_parts))

    # One folder around everything, as when a folder of hand-ins is zipped.
    wrappers = {upload.parts[0] for upload in uploads if len(upload.parts) > 1}
    if len(wrappers) == 1 and not any(found.owners or found.from_platform for found in labels.values()):
        inside = [replace(upload, parts=upload.parts[1:]) for upload in uploads if len(upload.parts) > 1]
        unwrapped = _sort_into_parcels(inside, matcher, overrides)
        if any(parcel.label.owners or parcel.label.from_platform for parcel in unwrapped):
            return unwrapped + [parcel for parcel in parcels.values() if parcel.shown not in wrappers]
    return list(parcels.values())


def _one_parcel(uploads: list[Upload], matcher: Matcher, name: str) -> _Parcel:
    label = matcher.label(name, is_file=True)
    if [upload.parts for upload in uploads] == [(name,)]:
        uploads = [replace(uploads[0], parts=(label.file or name,))]
    return _Parcel(label, name, uploads)


def _settle_owners(
    parcels: list[_Parcel], matcher: Matcher, max_megabytes: float, result: Collection
) -> dict[str, list[_Parcel]]:
    """The id typed in a notebook decides between namesakes. Alone it is only a hint: it may be copied."""
    by_owner = defaultdict(list)
    for parcel in sorted(parcels, key=lambda parcel: parcel.shown):
        owners = parcel.label.owners
        typed = _typed_id(parcel, max_megabytes) if len(owners) != 1 else ""
        if len(owners) > 1 and typed:
            owners = owners & matcher.by_id(typed) or owners
        if len(owners) == 1:
            by_owner[next(iter(owners))].append(parcel)
        else:
            hints = [f"could be {' or '.join(sorted(owners))}"] * bool(owners)
            hints += [f"its notebook gives the id {typed}"] * bool(typed)
            result.unmatched.append(parcel.shown + (f" ({'; '.join(hints)})" if hints else ""))
    return by_owner


def _typed_id(parcel: _Parcel, max_megabytes: float) -> str:
    try:
        for upload in unpack(parcel.uploads, Allowance(max_megabytes), []):
            if upload.has_suffix(".ipynb") and (found := _TYPED_ID.search(upload.read())):
                return found[1].decode()
    except Refused:
        return ""
    return ""


def _read_hand_in(
    folder: ClassFolder,
    assignment: str,
    owner: str,
    parcels: list[_Parcel],
    max_megabytes: float,
    result: Collection,
) -> Files:
    others = set(folder.assignments()) - {assignment}
    allowance, uploads = Allowance(max_megabytes), []
    left_out: list[str] = []
    for parcel in parcels:
        # A folder in nbgrader's layout has a subfolder for each assignment.
        own = [upload for upload in parcel.uploads if not set(upload.parts[:-1][:1]) & others]
        uploads += flatten(unpack(own, allowance, left_out), assignment)
    result.refused += [f"{owner}: {line}" for line in left_out]
    files = read_files(uploads)
    if not files:
        raise Refused(f"nothing in it is for {assignment}")
    if any(parcel.label.late for parcel in parcels):
        result.late.append(owner)
    if len(parcels) > 1 and len(_notebooks(files)) > 1:
        names = ", ".join(parcel.shown for parcel in parcels)
        result.notes.append(
            f"{owner}: {len(parcels)} uploads were put together, and differ ({names}). The notebook with the "
            f"most answers is graded. To choose, collect one upload alone with --student {owner}"
        )
    return files


def _notebooks(files: Files) -> list[str]:
    return [name for name in files if name.lower().endswith(".ipynb")]


def _digest(files: Files) -> str:
    listing = sorted((name, hashlib.sha256(content).hexdigest()) for name, content in files.items())
    return hashlib.sha256(json.dumps(listing).encode()).hexdigest()


def _was_collected_at(place: Path, files: Files) -> bool:
    """Goes by what arrived, so that collecting again does not undo an instructor's repair."""
    receipt = place / _RECEIPT
    return receipt.is_file() and receipt.read_text(encoding="utf-8") == _digest(files)


def _stored(place: Path) -> Files:
    paths = {path.relative_to(place).as_posix(): path for path in place.rglob("*") if path.is_file()}
    return {
        name: path.read_bytes()
        for name, path in paths.items()
        if name != "timestamp.txt" and not any(part.startswith(".") for part in name.split("/"))
    }


def _store(
    folder: ClassFolder, assignment: str, owner: str, files: Files, force: bool, result: Collection
) -> None:
    target = folder.submitted(owner, assignment)
    present = _stored(target)
    if files == present or (not force and _was_collected_at(target, files)):
        result.unchanged.append(owner)
        return
    if present and not force:
        if any(_was_collected_at(path, files) for path in folder.earlier(owner, assignment)):
            raise Refused("a later hand-in has replaced this one, and stays (--force goes back to this one)")
        if _notebooks(present) and not _notebooks(files):
            raise Refused("it has no notebook, so the hand-in before it stays (--force takes this one)")
    if not _notebooks(files):
        result.notes.append(f"{owner}: no notebook among {', '.join(sorted(files)[:5])}")
    with folder.scratch() as scratch:
        for name, content in (files | {_RECEIPT: _digest(files).encode()}).items():
            try:
                write_atomically(scratch / "files" / name, content)
            except FileNotFoundError:  # How Windows reports a path of over 260 characters.
                raise Refused(
                    f"the path of {name} is too long. Move the class to a folder with a shorter path"
                ) from None
        (result.updated if target.exists() else result.new).append(owner)
        write_atomically(scratch / "files" / "timestamp.txt", f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S.%f} UTC")
        folder.replace_folder(scratch / "files", target, folder.next_earlier(owner, assignment))
