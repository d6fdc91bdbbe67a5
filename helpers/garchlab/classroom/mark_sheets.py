"""Each student's points so far, from the gradebook, with the team work's rules applied."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from garchlab.classroom.folder import TEAMWORK, ClassFolder
from garchlab.classroom.grading.records import assignment_digest, hand_in_digest, read_records, recorded_tests
from garchlab.classroom.notebooks.release import is_generated
from garchlab.classroom.point_rules import Part, teamwork_points

if TYPE_CHECKING:
    from nbgrader.api import Gradebook


@dataclass
class MarkSheet:
    """One assignment. `points` is by student and lacks those with no mark; the rest is by submitter."""

    assignment: str
    out_of: float
    points: dict[str, float] = field(default_factory=dict)
    unmarked: dict[str, list[str]] = field(default_factory=dict)
    no_hand_in: list[str] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)


def read_marks(folder: ClassFolder, assignments: list[str] | None = None) -> list[MarkSheet]:
    for assignment in assignments or []:
        folder.check_assignment(assignment)
    with folder.gradebook() as gradebook:
        return [
            _read_sheet(folder, gradebook, name)
            for name in dict.fromkeys(assignments or folder.assignments())
        ]


def _read_sheet(folder: ClassFolder, gradebook: "Gradebook", assignment: str) -> MarkSheet:
    settings, submitters = folder.settings(), folder.submitters(assignment)
    known = next((known for known in gradebook.assignments if known.name == assignment), None)
    out_of = known.max_score if known else 0
    sheet = MarkSheet(assignment, min(out_of, settings.cap) if assignment == TEAMWORK else out_of)
    submissions = {submission.student_id: submission for submission in (known.submissions if known else [])}
    all_parts, records = _read_parts(gradebook, assignment), read_records(folder, assignment)
    edition = None
    if known and known.notebooks and is_generated(folder, assignment):
        tests = recorded_tests(gradebook, assignment, assignment)
        edition = assignment_digest(folder.released(assignment).parent, tests)
    for owner, members in submitters.items():
        parts = all_parts.get(owner, [])
        if not any(part.machine is not None or part.manual is not None for part in parts):
            if not folder.submitted(owner, assignment).exists():
                sheet.no_hand_in.append(owner)
            elif owner in records:
                sheet.notes.append((owner, " ".join(["left empty.", *records[owner].notes])))
            else:
                sheet.notes.append((owner, "left empty: handed in, and not graded yet"))
            continue
        points, reasons = sum(part.points for part in parts), list[str]()
        if assignment == TEAMWORK:
            points, reasons = teamwork_points(parts, settings)
        if penalty := submissions[owner].late_submission_penalty:
            points = max(points - penalty, 0)
            reasons.append(f"nbgrader's late penalty takes off {penalty:g}")
        if _handed_in_since(folder, owner, assignment, submissions[owner].timestamp):
            reasons.append("the mark is for an earlier hand-in: the latest has not been graded")
        elif owner in records and records[owner].hand_in_digest != hand_in_digest(folder, assignment, owner):
            reasons.append("the hand-in or its approved series changed after grading: grade again")
        elif owner in records and records[owner].assignment_digest != edition:
            reasons.append("the master or nbgrader's settings changed after grading: grade again")
        if not points and owner in records:
            reasons.append(" ".join(["0 points.", *records[owner].notes, *records[owner].marker_notes]))
        sheet.points |= {member.id: points for member in members}
        sheet.notes += [(owner, reason) for reason in reasons]
        if doubted := [part.name for part in parts if part.unmarked and part.manual is not None]:
            sheet.notes.append(
                (owner, f"changed since you marked it, and your mark counts: {', '.join(doubted)}")
            )
        if unmarked := [part.name for part in parts if part.unmarked and part.manual is None]:
            sheet.unmarked[owner] = unmarked
    for owner in sorted(set(all_parts) - set(submitters)):
        sheet.notes.append((owner, "graded, but not exported: nobody in the roster hands in under this id"))
    return sheet


def _read_parts(gradebook: "Gradebook", assignment: str) -> dict[str, list[Part]]:
    from nbgrader.api import Assignment, BaseCell, Grade, SubmittedAssignment, SubmittedNotebook

    scores = (Grade.auto_score, Grade.manual_score, Grade.extra_credit, Grade.needs_manual_grade)
    rows = (
        gradebook.db.query(SubmittedAssignment.student_id, BaseCell.name, *scores)
        .select_from(Grade)
        .join(BaseCell, BaseCell.id == Grade.cell_id)
        .join(SubmittedNotebook, SubmittedNotebook.id == Grade.notebook_id)
        .join(SubmittedAssignment, SubmittedAssignment.id == SubmittedNotebook.assignment_id)
        .join(Assignment, Assignment.id == SubmittedAssignment.assignment_id)
        .filter(Assignment.name == assignment)
        .order_by(BaseCell.name)
    )
    parts = defaultdict(list)
    for owner, *fields in rows:
        parts[owner].append(Part(*fields))
    return parts


def _handed_in_since(folder: ClassFolder, owner: str, assignment: str, graded: datetime | None) -> bool:
    from nbgrader.utils import parse_utc

    try:
        stamp = (folder.submitted(owner, assignment) / "timestamp.txt").read_text(encoding="utf-8")
        return graded is not None and parse_utc(stamp.strip()) > graded
    except (OSError, ValueError):
        return False
