"""Time `garchlab class grade` beside plain `nbgrader autograde`, on the same hand-ins of a problem set.

    python benchmarks/grading.py                      30 hand-ins, both ways
    python benchmarks/grading.py --count 300 --alone  does the cost of a hand-in grow with the class?

Plain nbgrader has its default settings and writes no feedback. garchlab's time includes the feedback.
Wall times mean something only on a machine that is otherwise idle.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil

from garchlab.classroom.class_setup import new_class
from garchlab.classroom.folder import ClassFolder
from garchlab.classroom.notebooks.cells import grade_id, is_answer, is_written
from garchlab.classroom.notebooks.release import generate

SOLUTIONS = Path(__file__).resolve().parents[1] / "solutions"
TARGET = 1.7


@dataclass(frozen=True)
class Cost:
    wall: float
    processor: float
    peak_mb: float


def measure(command: list[str], folder: Path) -> Cost:
    """Sampled over the whole process tree, since a kernel that is killed reports its time to nobody."""
    seconds: dict[psutil.Process, float] = {}
    peak, started = 0, time.perf_counter()
    with tempfile.TemporaryFile() as log:
        first = psutil.Popen([sys.executable, "-m", *command], cwd=folder, stdout=log, stderr=log)
        while True:
            memory = 0
            with suppress(psutil.Error):
                for process in [first, *first.children(recursive=True)]:
                    with suppress(psutil.Error), process.oneshot():
                        seconds[process] = sum(process.cpu_times()[:2])
                        memory += process.memory_info().rss
            peak = max(peak, memory)
            with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                if first.wait(0.2):
                    log.seek(0)
                    sys.exit(log.read().decode(errors="replace"))
                return Cost(time.perf_counter() - started, sum(seconds.values()), peak / 2**20)


def make_class(root: Path, assignment: str, count: int) -> ClassFolder:
    """Hand-ins with the worked answers, of which two in three leave one answer blank."""
    ids = [f"s{number:03}" for number in range(1, count + 1)]
    (root / "roster.csv").write_text("\n".join(["id", *ids]), encoding="utf-8")
    folder = new_class(root / "garchlab", root / "roster.csv", SOLUTIONS)
    generate(folder, assignment)
    worked = {grade_id(cell): cell.source for cell in nbformat.read(folder.master(assignment), 4).cells}
    for number, student in enumerate(ids):
        notebook = nbformat.read(folder.released(assignment), 4)
        code = [cell for cell in notebook.cells if is_answer(cell) and not is_written(cell)]
        skipped = code[number % len(code)] if number % 3 else None
        for cell in notebook.cells:
            if is_answer(cell) and cell is not skipped:
                cell.source = "An explanation." if is_written(cell) else worked[grade_id(cell)]
            cell.source = cell.source.replace('STUDENT_ID = "..."', f'STUDENT_ID = "{student}"')
        folder.submitted(student, assignment).mkdir(parents=True)
        nbformat.write(notebook, folder.submitted(student, assignment) / f"{assignment}.ipynb")
    return folder


def marks(folder: ClassFolder, assignment: str) -> dict[tuple[str, str], float | None]:
    with folder.gradebook() as gradebook:
        return {
            (submission.student_id, grade.name): grade.auto_score
            for submission in gradebook.assignment_submissions(assignment)
            for grade in submission.notebooks[0].grades
        }


def report(name: str, cost: Cost, count: int) -> None:
    print(
        f"{name:<22}{cost.wall:>8.1f}{cost.wall / count:>12.2f}{cost.processor / count:>17.2f}{cost.peak_mb:>12.0f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--assignment", default="ps1")
    parser.add_argument("--alone", action="store_true", help="leave out plain nbgrader")
    options = parser.parse_args()
    assignment, count = options.assignment, options.count

    with tempfile.TemporaryDirectory() as root:
        ours = make_class(Path(root).resolve(), assignment, count)
        plain = ClassFolder(shutil.copytree(ours.root, ours.root.with_name("plain")))
        (plain.root / "nbgrader_config.py").write_text("c = get_config()\n", encoding="utf-8")

        print(f"{count} hand-ins of {assignment}, {psutil.cpu_count()} cores")
        print(f"{'':<22}{'wall, s':>8}{'wall each':>12}{'processor each':>17}{'peak, MB':>12}")
        grade = ["garchlab", "class", "grade", ".", assignment]
        cost = measure(grade, ours.root)
        report("garchlab class grade", cost, count)
        report("  again, unchanged", measure(grade, ours.root), count)
        given = marks(ours, assignment)
        if len({student for student, _ in given}) != count or not any(given.values()):
            sys.exit("Not every hand-in was graded.")
        if options.alone:
            return

        other = measure(["nbgrader", "autograde", assignment], plain.root)
        report("nbgrader autograde", other, count)
        print(f"{other.wall / cost.wall:.2f} times as fast (the target on two cores is {TARGET})")
        print(f"{other.processor / cost.processor:.2f} times as fast for each processor second")
        theirs = marks(plain, assignment)
        if differing := sorted(part for part in given | theirs if given.get(part) != theirs.get(part)):
            sys.exit(f"The marks differ: {differing}")
        print(f"All {len(given)} marks agree; {sum(mark == 0 for mark in given.values())} of them are 0.")


if __name__ == "__main__":
    main()
