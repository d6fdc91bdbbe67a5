"""The kinds of cell in an assignment, by nbgrader's metadata."""

import re
from typing import Any

from nbformat import NotebookNode

TEXT_STUB = "YOUR ANSWER HERE"
_RUBRIC = re.compile(r"^.*BEGIN MARK SCHEME.*\n((?s:.*?))^.*END MARK SCHEME.*$", re.MULTILINE)
_SOLUTION_MARKER = re.compile(r"^.*(?:BEGIN|END) SOLUTION.*$", re.MULTILINE)


def _metadata(cell: NotebookNode) -> dict[str, Any]:
    return cell.metadata.get("nbgrader", {})


def grade_id(cell: NotebookNode) -> str:
    return str(_metadata(cell).get("grade_id", ""))


def points(cell: NotebookNode) -> float:
    return float(_metadata(cell).get("points", 0))


def is_answer(cell: NotebookNode) -> bool:
    return bool(_metadata(cell).get("solution"))


def is_written(cell: NotebookNode) -> bool:
    return is_answer(cell) and cell.cell_type == "markdown"


def is_optional(cell: NotebookNode) -> bool:
    """Room for the student's own work, which may stay empty."""
    return "optional" in cell.metadata.get("tags", [])


def is_test(cell: NotebookNode) -> bool:
    return bool(_metadata(cell).get("grade")) and not is_answer(cell) and cell.cell_type == "code"


def is_task(cell: NotebookNode) -> bool:
    return bool(_metadata(cell).get("task"))


def is_read_only(cell: NotebookNode) -> bool:
    return not is_answer(cell) and any(_metadata(cell).get(flag) for flag in ("locked", "grade", "task"))


def text(cell: NotebookNode) -> str:
    """The source without differences of spacing, which editors make unasked."""
    return " ".join(cell.source.split())


def is_blank(cell: NotebookNode, handed_out: NotebookNode) -> bool:
    return text(cell) in ("", "...", TEXT_STUB, text(handed_out))


def split_rubric(source: str) -> tuple[str, str]:
    """A master's written answer and its rubric, without nbgrader's markers."""
    return _SOLUTION_MARKER.sub("", _RUBRIC.sub("", source)), "\n".join(_RUBRIC.findall(source))


def name(cell: NotebookNode) -> str:
    """What to call a cell in a message."""
    if grade_id(cell):
        return f"cell {grade_id(cell)}"
    first = cell.source.strip().partition("\n")[0]
    return f"the cell that starts `{first[:40]}`"
