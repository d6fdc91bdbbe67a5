"""Read an executed notebook: what each test found, and what a marker should know."""

import re
from dataclasses import dataclass

from nbformat import NotebookNode

from garchlab._validation.messages import listing
from garchlab.classroom.notebooks.cells import grade_id, is_read_only, is_test, name, points
from garchlab.classroom.running.cell_outputs import STOPPED

# These messages are written for students. Any other may quote a hidden test or its expected value.
_FOR_STUDENTS = ("Blank", "Malformed", "Wrong", "KnownMistake", "NotRight", STOPPED)
_MARKER_NOTE = re.compile(r"^Note for the marker: (.+)$", re.MULTILINE)
_NO_NETWORK = "uses the network, which is not there during grading"
# Errors that come from the student's own computer being different, and not from a wrong answer.
_ACCIDENTS = {
    "StdinNotImplementedError": "waits for input(), and nobody types during grading",
    "FileNotFoundError": "needs a file that is not in the hand-in",
    "ModuleNotFoundError": "needs a package that is not installed",
    "ImportError": "imports something that the installed packages lack",
    "UsageError": "has a % command that does not work here",
    "MemoryError": "ran out of memory",
    "SystemExit": "ends early with sys.exit()",
    "PermissionError": "uses a file outside its folder",
    "OSError": "could not use a file or the network",
    "URLError": _NO_NETWORK,
    "ConnectionError": _NO_NETWORK,
}


@dataclass(frozen=True)
class Verdict:
    """`kind` is the name of the error that the test raised. `sentence` is safe to show to the student."""

    grade_id: str
    points: float
    kind: str
    sentence: str

    @property
    def passed(self) -> bool:
        return not self.kind


def error_of(cell: NotebookNode) -> NotebookNode | None:
    return next((output for output in cell.get("outputs", []) if output.output_type == "error"), None)


def verdict(cell: NotebookNode) -> Verdict:
    error = error_of(cell)
    if error is None:
        return Verdict(grade_id(cell), points(cell), "", "Correct.")
    if error.ename in _FOR_STUDENTS:
        sentence = error.evalue
    elif error.ename == "NameError" and (missing := re.match(r"name '(\w+)' is not defined", error.evalue)):
        sentence = (
            f"`{missing[1]}` does not exist: the cell that should define it is missing or did not finish."
        )
    elif error.ename == "AssertionError":
        sentence = "The answer did not pass this check."
    elif error.ename == "NotImplementedError":
        sentence = "Not answered yet."
    else:
        sentence = f"The check could not use this answer ({error.ename}). Compare its form with the question."
    return Verdict(grade_id(cell), points(cell), error.ename, sentence)


def verdicts(notebook: NotebookNode) -> list[Verdict]:
    return [verdict(cell) for cell in notebook.cells if is_test(cell)]


def accident(cell: NotebookNode) -> str | None:
    """Why this cell failed, if the cause is not the student's answer."""
    error = error_of(cell)
    if error is None or is_test(cell) or error.ename == STOPPED:
        return None
    detail = f"{error.ename}: {error.evalue[:200]}".removesuffix(": ")
    if error.ename in _ACCIDENTS:
        return f"The code in {name(cell)} {_ACCIDENTS[error.ename]} ({detail})."
    return None


def marker_notes(notebook: NotebookNode) -> list[str]:
    """What the assignment itself printed for the marker."""
    printed = (output.get("text", "") for cell in notebook.cells for output in cell.get("outputs", []))
    return list(dict.fromkeys(note[:300] for text in printed for note in _MARKER_NOTE.findall(text)))[:5]


def _did_not_run(cell: NotebookNode) -> bool:
    """`marking.test` turns every error inside a test into a sentence for the student."""
    return is_test(cell) and "@marking.test" in cell.source and verdict(cell).kind not in ("", *_FOR_STUDENTS)


def notes_on_run(notebook: NotebookNode) -> list[str]:
    notes = marker_notes(notebook) + [note for note in map(accident, notebook.cells) if note][:3]
    if broken := [cell for cell in notebook.cells if _did_not_run(cell)]:
        notes.append(
            f"Tests could not run, and gave 0 whatever the answer: {listing([*map(grade_id, broken)])} "
            f"({verdict(broken[0]).kind}). The notebook may have changed or deleted `marking`."
        )
    found = verdicts(notebook)
    if found and not any(test.passed and test.points for test in found):
        failures = [
            (cell, error) for cell in notebook.cells if (error := error_of(cell)) and not is_test(cell)
        ]
        cause = ""
        if failures:
            cell, error = failures[0]
            whose = "the assignment's own " if is_read_only(cell) else ""
            cause = f" The first error is in {whose}{name(cell)}: {error.ename}: {error.evalue[:200]}"
        notes.append(f"No test was passed.{cause}")
    return notes
