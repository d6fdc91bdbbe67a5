"""Find a written answer that was typed beside its box, so that it reaches a marker and does not get 0."""

import ast
import re

from nbformat import NotebookNode, v4

from garchlab.classroom.notebooks.cell_matching import Cells, Matches
from garchlab.classroom.notebooks.cells import is_answer

_FEWEST_WORDS = 8
_WORD = re.compile(r"[^\W\d_]+[.,;:]?")
_COMMENT_SIGN = re.compile(r"^[ \t]*#+ ?", re.MULTILINE)


def take_stray_text(
    place: int, cells: Cells, wanted: Cells, matches: Matches, added: dict[int, Cells]
) -> Cells:
    """What follows the question in its own cell, and the prose in added cells, which leave `added`."""
    strays = []
    if (
        place - 1 in matches
        and wanted[place - 1].cell_type == "markdown"
        and not is_answer(wanted[place - 1])
    ):
        own, question = cells[matches[place - 1]].source.strip(), wanted[place - 1].source.strip()
        if own.startswith(question) and own != question:
            strays.append(v4.new_markdown_cell(own.removeprefix(question).strip()))
    for gap in (place, place + 1):
        for cell in [cell for cell in added.get(gap, []) if _is_prose(cell, before_box=gap == place)]:
            added[gap].remove(cell)
            is_code = cell.cell_type == "code"
            strays.append(v4.new_markdown_cell(_COMMENT_SIGN.sub("", cell.source)) if is_code else cell)
    return strays


def _is_prose(cell: NotebookNode, before_box: bool) -> bool:
    """A new cell is a code cell unless the student changes it. Prose there is all comment, or is not Python."""
    if cell.cell_type != "code":
        # Text right after the box has joined it already, so this follows some code.
        return before_box
    words = _COMMENT_SIGN.sub("", cell.source).split()
    if sum(bool(_WORD.fullmatch(word)) for word in words) < max(_FEWEST_WORDS, 0.6 * len(words)):
        return False
    try:
        return not ast.parse(cell.source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return not re.search(r"^\s*[%!]", cell.source, re.MULTILINE)
