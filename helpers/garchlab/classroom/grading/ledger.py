"""Store the results of grading: gradebook, autograded notebook, record and feedback. One thread does this."""

import shutil
from dataclasses import asdict, replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry, SubmittedNotebook
from nbgrader.preprocessors import AssignLatePenalties
from nbgrader.utils import parse_utc
from traitlets.config import Config

from garchlab.classroom.folder import TEAMWORK, ClassFolder, write_atomically
from garchlab.classroom.grading.feedback import feedback_page
from garchlab.classroom.grading.records import (
    Record,
    assignment_digest,
    files_digest,
    read_records,
    values_digest,
    write_record,
)
from garchlab.classroom.grading.scores import Marks, marks_of, save_marks
from garchlab.classroom.grading.submission import RECEIPTS, Assignment, Executed
from garchlab.classroom.grading.verdicts import verdicts
from garchlab.classroom.notebooks.template import read_notebook
from garchlab.classroom.point_rules import teamwork_points
from garchlab.classroom.running.execution import copy_files
from garchlab.classroom.running.limits import Limits


class Ledger:
    """The record is written last, so a run that is cut short does that hand-in again."""

    def __init__(
        self,
        folder: ClassFolder,
        gradebook: Gradebook,
        config: Config,
        assignment: Assignment,
        limits: Limits,
    ) -> None:
        self._folder, self._gradebook, self._config, self._limits = folder, gradebook, config, limits
        self._name = assignment.name
        self._submitters = folder.submitters(self._name)
        self._settings = folder.settings()
        self._digest = assignment_digest(assignment.released, assignment.tests)
        self.records = read_records(folder, self._name)

    def is_current(self, who: str, hand_in_digest: str) -> bool:
        record = self.records.get(who)
        return (
            record is not None
            and (record.hand_in_digest, record.assignment_digest) == (hand_in_digest, self._digest)
            and record.stopped_under in ({}, asdict(self._limits))
            and record.autograded_digest == files_digest([self._autograded(who)])
            and self._entry(who) is not None
        )

    def store(self, who: str, hand_in_digest: str, executed: Executed) -> None:
        before = self._machine_points(who)
        changed = self._store_marks(who, executed.notebook)
        after, marker_notes = self._machine_points(who), list(executed.marker_notes)
        if after < before and who in self.records and self.records[who].hand_in_digest != hand_in_digest:
            marker_notes.append(
                f"The machine marks fell from {before:g} to {after:g} when the hand-in changed. "
                f"What it replaced is in earlier/{who}."
            )
        with self._folder.scratch() as scratch:
            copy_files(executed.files | self._receipts(who), scratch / "new")
            nbformat.write(executed.notebook, scratch / "new" / f"{self._name}.ipynb")
            self._folder.replace_folder(scratch / "new", self._autograded(who).parent)
        failures = [[v.grade_id, v.kind, v.sentence] for v in verdicts(executed.notebook) if not v.passed]
        record = Record(
            graded=True,
            notes=executed.notes,
            marker_notes=marker_notes,
            hand_in_digest=hand_in_digest,
            assignment_digest=self._digest,
            autograded_digest=files_digest([self._autograded(who)]),
            stopped_under=asdict(self._limits) if executed.stopped else {},
            failures=failures,
            changed_after_marking=changed,
        )
        self._keep(who, record)
        self.write_feedback(who, executed.notebook)

    def store_failure(self, who: str, why: str) -> None:
        """Without digests, so that the next run tries again."""
        self._gradebook.db.rollback()
        earlier = self.records.get(who, Record(False, []))
        if self._entry(who) is not None and self._autograded(who).is_file():
            notes = [why, "The marks of the hand-in that was graded before still stand."]
            self._keep(who, replace(earlier, graded=True, notes=notes, marker_notes=[], hand_in_digest=""))
        else:
            self._keep(who, Record(False, [why]))

    def write_feedback(self, who: str, notebook: NotebookNode | None = None) -> Marks | None:
        """Bring the feedback up to date with the gradebook, for every member. Returns the marks in it."""
        record, entry = self.records[who], self._entry(who)
        marks = marks_of(entry) if record.graded and entry is not None else None
        readers = sorted({who, *(member.id for member in self._submitters.get(who, []))})
        pages = [self._folder.feedback(reader, self._name) / f"{self._name}.html" for reader in readers]
        notes = [*self._team_mark(marks), *record.notes]
        about = (marks and asdict(marks), notes, record.autograded_digest, readers)
        if record.feedback_digest == values_digest(about, files_digest(pages)):
            return marks
        if marks is not None and notebook is None:
            notebook = self._earlier_notebook(who)
        html = feedback_page(f"Feedback on {self._name} for {who}", notebook, marks, notes)
        for page in pages:
            write_atomically(page, html)
            for name, receipt in self._receipts(who).items():
                shutil.copyfile(receipt, page.with_name(name))
        self._keep(who, replace(record, feedback_digest=values_digest(about, files_digest(pages))))
        return marks

    def _team_mark(self, marks: Marks | None) -> list[str]:
        """The team work's rules can make the mark less than the points."""
        if marks is None or self._name != TEAMWORK:
            return []
        points, reasons = teamwork_points(marks.parts, self._settings)
        why = f": {'; '.join(reasons)}" if reasons else ""
        return [
            f"Under the team work's rules, the mark so far is {max(points - marks.late_penalty, 0):g}{why}."
        ]

    def _store_marks(self, who: str, notebook: NotebookNode) -> list[str]:
        gradebook, receipt = self._gradebook, self._receipts(who).get("timestamp.txt")
        try:
            timestamp = parse_utc(receipt.read_text(encoding="utf-8").strip()) if receipt else None
        except ValueError:
            timestamp = None
        gradebook.update_or_create_student(who)
        with gradebook.db.no_autoflush:  # SQLAlchemy would warn of nbgrader's half-built rows.
            submission = gradebook.update_or_create_submission(self._name, who, timestamp=timestamp)
        doubted = self.records[who].changed_after_marking if who in self.records else []
        entry = gradebook.find_submission_notebook(self._name, self._name, who)
        changed = save_marks(entry, notebook, self._earlier_notebook(who), doubted)
        gradebook.db.commit()
        if submission.total_seconds_late or entry.late_submission_penalty:
            names = {"notebook": self._name, "assignment": self._name, "student": who}
            resources = {"nbgrader": {**names, "db_url": self._folder.db_url}}
            AssignLatePenalties(config=self._config).preprocess(notebook, resources)
            gradebook.db.expire_all()
        return changed

    def _machine_points(self, who: str) -> float:
        entry = self._entry(who)
        return round(sum(grade.auto_score or 0 for grade in entry.grades), 6) if entry else 0

    def _entry(self, who: str) -> SubmittedNotebook | None:
        try:
            return self._gradebook.find_submission_notebook(self._name, self._name, who)
        except MissingEntry:
            return None

    def _autograded(self, who: str) -> Path:
        return self._folder.autograded(who, self._name) / f"{self._name}.ipynb"

    def _earlier_notebook(self, who: str) -> NotebookNode | None:
        try:
            return read_notebook(self._autograded(who))
        except (OSError, ValueError):
            return None

    def _receipts(self, who: str) -> dict[str, Path]:
        paths = [self._folder.submitted(who, self._name) / name for name in RECEIPTS]
        return {path.name: path for path in paths if path.is_file()}

    def _keep(self, who: str, record: Record) -> None:
        write_record(self._folder, self._name, who, record)
        self.records[who] = record
