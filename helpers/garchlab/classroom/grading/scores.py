"""Write the machine's marks to nbgrader's gradebook, and read back the marker's."""

from collections.abc import Collection
from dataclasses import dataclass

from nbformat import NotebookNode
from nbgrader.api import SubmittedNotebook
from nbgrader.utils import compute_checksum, determine_grade

from garchlab.classroom.notebooks.cells import grade_id, is_answer, is_task, is_test, text
from garchlab.classroom.point_rules import Part


@dataclass(frozen=True)
class Marks:
    """By grade id. A score is None until that part is marked."""

    scores: dict[str, float | None]
    comments: dict[str, str]
    late_penalty: float
    parts: list[Part]


def save_marks(
    entry: SubmittedNotebook,
    notebook: NotebookNode,
    before: NotebookNode | None,
    doubted: Collection[str] = (),
) -> list[str]:
    """Set the automatic scores and comments, and never the marker's. The caller commits.

    Returns the parts whose manual mark was given to something that has changed since: the notebook
    `before`, or an earlier one in the case of those still `doubted`. These show in Formgrader as unresolved.
    """
    cells = {grade_id(cell): cell for cell in notebook.cells}
    earlier = {grade_id(cell): text(cell) for cell in before.cells} if before else {}
    changed = []
    for grade in entry.grades:
        cell = cells[grade.name]
        score = None if is_task(cell) else determine_grade(cell)[0]
        if grade.manual_score is not None:
            if is_test(cell):
                differs = grade.auto_score is not None and grade.auto_score != score
            else:
                differs = earlier.get(grade.name, text(cell)) != text(cell)
            if differs or (grade.needs_manual_grade and grade.name in doubted):
                changed.append(grade.name)
        grade.auto_score = score
        grade.needs_manual_grade = grade.name in changed or (score is None and grade.manual_score is None)
    for comment in entry.comments:
        cell = cells[comment.name]
        untouched = is_answer(cell) and cell.metadata.nbgrader.get("checksum") == compute_checksum(cell)
        comment.auto_comment = "No response." if untouched else None
    return changed


def marks_of(entry: SubmittedNotebook) -> Marks:
    parts = [
        Part(grade.name, grade.auto_score, grade.manual_score, grade.extra_credit, grade.needs_manual_grade)
        for grade in sorted(entry.grades, key=lambda grade: grade.name)
    ]
    scores = {
        part.name: None if part.manual is None and part.machine is None else part.points for part in parts
    }
    comments = sorted((c.name, c.manual_comment) for c in entry.comments if c.manual_comment)
    return Marks(scores, dict(comments), entry.late_submission_penalty or 0.0, parts)
