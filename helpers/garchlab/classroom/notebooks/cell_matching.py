"""Work out which of a student's cells is which cell of the assignment."""

from collections.abc import Callable
from difflib import SequenceMatcher

from nbformat import NotebookNode

from garchlab.classroom.notebooks.cells import grade_id, is_answer, is_blank, text

Cells = list[NotebookNode]
# A position in the assignment -> a position in the student's notebook.
Matches = dict[int, int]


def likeness(cells: Cells, template: Cells) -> float:
    """From 0 to 1. Ids count for half, since two assignments may both have a `q1-test`."""
    texts, grade_ids = {text(cell) for cell in cells}, {grade_id(cell) for cell in cells} - {""}
    scores = [
        1.0 if text(cell) in texts else 0.5 * (grade_id(cell) in grade_ids)
        for cell in template
        if not is_answer(cell)
    ]
    scores += [float(grade_id(cell) in grade_ids) for cell in template if is_answer(cell)]
    return sum(scores) / max(len(scores), 1)


def match(cells: Cells, template: Cells) -> Matches:
    """By nbgrader's id, then by unchanged text, then by Jupyter's cell id, then by place."""
    matches = _by_grade_id(cells, template)
    _by_key(cells, template, matches, text, answers=False)
    places = {cell.get("id"): place for place, cell in enumerate(template)}
    # Some tools number the cells afresh, and then an id points at the wrong cell.
    if all(places.get(cells[own].get("id"), place) == place for place, own in matches.items()):
        _by_key(cells, template, matches, lambda cell: cell.get("id", ""), answers=True)
    _by_place(cells, template, matches, answers=False)
    _by_place(cells, template, matches, answers=True)
    return matches


def _by_grade_id(cells: Cells, template: Cells) -> Matches:
    matches = {}
    for place, wanted in enumerate(template):
        ranked = [
            (is_answer(wanted) and is_blank(cell, wanted), cell.get("id") != wanted.get("id"), own)
            for own, cell in enumerate(cells)
            if grade_id(wanted) and grade_id(cell) == grade_id(wanted)
        ]
        if ranked:
            matches[place] = min(ranked)[-1]
    return matches


def _free(cells: Cells, matches: Matches, start: int = 0, stop: int | None = None) -> list[int]:
    taken = set(matches.values())
    claimed = {grade_id(cells[own]) for own in taken} - {""}
    return [
        own
        for own in range(len(cells))[start:stop]
        if own not in taken and grade_id(cells[own]) not in claimed
    ]


def _by_key(
    cells: Cells, template: Cells, matches: Matches, key: Callable[[NotebookNode], str], answers: bool
) -> None:
    waiting: dict[str, list[int]] = {}
    for own in _free(cells, matches):
        waiting.setdefault(key(cells[own]), []).append(own)
    for place, wanted in enumerate(template):
        found = waiting.get(key(wanted)) if key(wanted) else None
        if found and place not in matches and (answers or not is_answer(wanted)):
            matches[place] = found.pop(0)


def _by_place(cells: Cells, template: Cells, matches: Matches, answers: bool) -> None:
    """Look between the nearest neighbours that are already known."""
    for place, wanted in enumerate(template):
        if place in matches or is_answer(wanted) != answers:
            continue
        before = max((known for known in matches if known < place), default=None)
        start = 0 if before is None else matches[before] + 1
        stop = min((own for own in matches.values() if own >= start), default=None)
        gap = [own for own in _free(cells, matches, start, stop) if cells[own].cell_type == wanted.cell_type]
        if not gap:
            continue
        similarity = {own: _similarity(cells[own], wanted) for own in gap}
        best = max(gap, key=similarity.__getitem__)
        if not answers:
            if similarity[best] > 0.85:
                matches[place] = best
        elif wanted.cell_type == "markdown":
            matches[place] = gap[0]
        # Where a whole question is gone, the code in the gap belongs to another one.
        elif place - 1 in matches or place + 1 in matches:
            matches[place] = best


def _similarity(cell: NotebookNode, other: NotebookNode) -> float:
    return SequenceMatcher(
        None, cell.source.split()[:500], other.source.split()[:500], autojunk=False
    ).ratio()
