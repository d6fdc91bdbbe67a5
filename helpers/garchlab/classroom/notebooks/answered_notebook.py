"""Find the answered notebook in a hand-in, and read it even if it is damaged."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, from_dict

from garchlab.classroom.notebooks.cell_matching import likeness
from garchlab.classroom.notebooks.repair import Repaired, repair

# Below this, a notebook shares no more with the assignment than an import cell or a heading.
_LEAST_LIKENESS = 0.2
_CELL_START = re.compile(r'\{\s*"(?:attachments|cell_type|id|metadata|source)"')
_NOTEBOOK_NAME = re.compile(r"\.ipynb|\.json$", re.IGNORECASE)


class CannotGrade(ValueError):
    """Nothing in the hand-in can be marked. The message says why."""


@dataclass(frozen=True)
class Reading:
    cells: list[NotebookNode]
    metadata: dict[str, Any]
    damaged: bool


@dataclass(frozen=True)
class Choice:
    path: Path
    repaired: Repaired
    notes: list[str]


def read_cells(path: Path) -> Reading:
    """A notebook's cells without outputs. From a damaged file, those cells that are whole."""
    content = path.read_bytes()
    source = content.decode(json.detect_encoding(content), errors="replace")
    if not source.strip("\0 \r\n\t"):
        raise CannotGrade(f"{path.name} is empty.")
    try:
        stored = json.loads(source, strict=False)
        found, metadata, damaged = list(stored["cells"]), dict(stored.get("metadata") or {}), False
    except (ValueError, LookupError, TypeError, RecursionError):
        found, metadata, damaged = _salvage(source), {}, True
    cells = [_plain_cell(cell) for cell in found if isinstance(cell, dict) and "source" in cell]
    if not cells:
        raise CannotGrade(f"{path.name} is damaged or is not a notebook: no cell could be read.")
    return Reading(cells, metadata, damaged)


def _salvage(source: str) -> list[Any]:
    decoder, found, end = json.JSONDecoder(strict=False), [], 0
    for start in _CELL_START.finditer(source):
        if start.start() < end:
            continue
        try:
            cell, stop = decoder.raw_decode(source, start.start())
        except (ValueError, RecursionError):
            continue
        if "cell_type" in cell:
            found.append(cell)
            end = stop
    return found


def _plain_cell(stored: dict[str, Any]) -> NotebookNode:
    source = stored["source"] or ""
    source = "".join(map(str, source)) if isinstance(source, list) else str(source)
    metadata = stored.get("metadata")
    marks = metadata.get("nbgrader") if isinstance(metadata, dict) else None
    kept: dict[str, Any] = {"nbgrader": marks} if isinstance(marks, dict) else {}
    if isinstance(metadata, dict) and isinstance(metadata.get("tags"), list):
        kept["tags"] = metadata["tags"]
    return from_dict(
        {
            "cell_type": stored.get("cell_type")
            if stored.get("cell_type") in ("code", "raw")
            else "markdown",
            "id": str(stored.get("id") or ""),
            "source": source.replace("\r\n", "\n").encode(errors="replace").decode(),
            "metadata": kept,
            "attachments": _images(stored.get("attachments")),
        }
    )


def _images(attachments: Any) -> dict[str, dict[str, str]]:
    try:
        return {
            name: {kind: "".join(data) for kind, data in bundle.items()}
            for name, bundle in attachments.items()
        }
    except (AttributeError, TypeError):
        return {}


def handed_in_files(folder: Path) -> list[Path]:
    """The student's own files: no links, and nothing that an editor or an archiver left behind."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not path.is_symlink()
        and not any(
            part.startswith((".", "__MACOSX", "__pycache__")) for part in path.relative_to(folder).parts
        )
    )


def closest_assignment(cells: list[NotebookNode], assignments: Mapping[str, NotebookNode]) -> str | None:
    """The assignment that these cells were made from. A tie goes to the first."""
    scores = {name: likeness(cells, notebook.cells) for name, notebook in assignments.items()}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] >= _LEAST_LIKENESS else None


def choose_notebook(
    folder: Path, assignment: str, template: NotebookNode, others: Mapping[str, NotebookNode]
) -> Choice:
    """The notebook of this assignment with the most answers, repaired."""
    expected = folder / f"{assignment}.ipynb"
    files = [path for path in handed_in_files(folder) if path != folder / "timestamp.txt"]
    usable: dict[Path, Repaired] = {}
    refusals = []
    for path in filter(lambda path: _NOTEBOOK_NAME.search(path.name), files):
        try:
            usable[path] = _repaired(path, assignment, template, others)
        except CannotGrade as error:
            if path.suffix != ".json" or path.stem == assignment:
                refusals.append(str(error))
    if not usable:
        names = ", ".join(path.name for path in files[:5])
        nothing = f"No notebook (.ipynb) was handed in, only {names}." if files else "The hand-in is empty."
        raise CannotGrade(" ".join(refusals) or nothing)

    best = max(usable, key=lambda path: (usable[path].answered, path == expected, path.name))
    if refusals and not usable[best].answered:
        raise CannotGrade(" ".join([*refusals, f"{best.name} has no answers."]))
    notes = []
    if best != expected or len(usable) > 1:
        counts = [f"{path.relative_to(folder).as_posix()} has {usable[path].answered}" for path in usable]
        why = f" Of the answers, {', '.join(counts)}." if len(usable) > 1 else ""
        notes.append(f"Graded {best.relative_to(folder).as_posix()}.{why}")
    return Choice(best, usable[best], [*notes, *refusals, *usable[best].notes])


def _repaired(
    path: Path, assignment: str, template: NotebookNode, others: Mapping[str, NotebookNode]
) -> Repaired:
    reading = read_cells(path)
    closest = closest_assignment(reading.cells, {assignment: template, **others})
    if closest not in (assignment, None):
        raise CannotGrade(f"{path.name} is the notebook of {closest}, not of {assignment}.")
    repaired = repair(reading.cells, template)
    if reading.damaged:
        if not repaired.answered:
            raise CannotGrade(f"{path.name} is damaged, and no answer could be read from it.")
        repaired.notes.insert(0, f"{path.name} is damaged. Only its whole cells were graded.")
    elif closest is None:
        raise CannotGrade(f"{path.name} was not made from the notebook of {assignment}.")
    return repaired
