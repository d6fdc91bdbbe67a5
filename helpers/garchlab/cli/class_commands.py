"""`garchlab class`: from a roster to marks."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Argument, Option

from garchlab._validation.messages import counted
from garchlab.cli.start_command import PASS_ON
from garchlab.cli.terminal import say, say_list

if TYPE_CHECKING:
    from garchlab.classroom.folder import ClassFolder

app = typer.Typer(
    help="Run a class: hand out, take in, grade and export.", no_args_is_help=True, rich_markup_mode=None
)

Folder = Annotated[Path, Argument(metavar="DIR", help="The class folder.")]
Assignment = Annotated[str, Argument(metavar="ASSIGNMENT", help="Such as ps1 or teamwork.")]
Solutions = Annotated[Path, Option(metavar="DIR", help="The masters, in a clone of garchlab.")]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The roster's sheet, if there are several.")]


@app.callback()
def _show_warnings_plainly(context: typer.Context) -> None:
    context.with_resource(warnings.catch_warnings())
    warnings.showwarning = lambda message, *_: say(f"Warning: {message}", aside=True)


def open_class(path: Path) -> "ClassFolder":
    from garchlab.classroom.folder import ClassFolder

    return ClassFolder.open(path)


def _size(folder: "ClassFolder") -> str:
    students = folder.students()
    teams = {student.team_id for student in students if student.team}
    return f"{counted(len(students), 'student')} and {counted(len(teams), 'team')}"


@app.command()
def new(
    path: Folder,
    roster: Annotated[Path, Option(metavar="FILE", help="CSV or Excel: id, and maybe name, email, team.")],
    solutions: Solutions = Path("solutions"),
    claim_rule: Annotated[
        Literal["pair", "series"], Option(help="What no two teams may share: a pair, or any series.")
    ] = "pair",
    sheet: Sheet = None,
) -> None:
    """Make a class folder from a roster and the masters."""
    from garchlab.classroom.class_setup import new_class

    folder = new_class(path, roster, solutions, claim_rule, sheet)
    say(f"{path} is a class of {_size(folder)}. Its assignments: {', '.join(folder.assignments())}.")
    say(f"Next: garchlab class release {_quoted(path)} {folder.assignments()[0]}")


@app.command()
def roster(
    path: Folder,
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="Students to add or update.")] = None,
    remove: Annotated[list[str] | None, Option(metavar="ID", help="Take a student off the roster.")] = None,
    sheet: Sheet = None,
) -> None:
    """List the students, or add and update those in FILE."""
    from garchlab.classroom.class_setup import remove_students, update_roster

    folder = open_class(path)
    if file:
        change = update_roster(folder, file, sheet)
        say_list("Added", change.added)
        say_list("Changed", change.changed)
        if change.not_listed:
            say(f"Not in {file.name}, and kept: {counted(len(change.not_listed), 'student')}.")
    if remove:
        remove_students(folder, remove)
        say(f"Removed {', '.join(remove)}. Their hand-ins and marks are kept, but not exported.")
    if not file and not remove:
        rows = [(s.id, s.name, s.email, s.team_id) for s in folder.students()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
    say(f"The class has {_size(folder)}.")


@app.command()
def release(path: Folder, assignment: Assignment) -> None:
    """Make the zip to hand out, without solutions, hidden tests or rubrics."""
    from garchlab.classroom.notebooks import release

    folder = open_class(path)
    handout = release.release(folder, assignment)
    say(f"Hand out {handout.archive}. It holds {', '.join(handout.files)}.")
    say(f"To change a question, edit {folder.master(assignment)} and release again.")
    say_list(f"Left out, since only the notebook and source/{assignment}/data are released", handout.withheld)


@app.command()
def collect(
    path: Folder,
    assignment: Assignment,
    source: Annotated[
        Path, Argument(metavar="SOURCE", help="A Canvas or Moodle download, or a folder or zip of hand-ins.")
    ],
    student: Annotated[
        str | None, Option(metavar="ID", help="All of SOURCE is the hand-in of this student or team.")
    ] = None,
    match: Annotated[
        list[str] | None, Option(metavar="TEXT=ID", help="A name that contains TEXT belongs to ID.")
    ] = None,
    max_size: Annotated[float, Option(metavar="MB", min=0, help="The limit for one hand-in.")] = 100,
    force: Annotated[
        bool, Option("--force", help="Take hand-ins that seem outdated, or meant for another assignment.")
    ] = False,
) -> None:
    """Take in hand-ins. Earlier ones are kept, and whatever matched nobody is listed."""
    from garchlab.classroom.intake import collect

    pairs = [text.rpartition("=") for text in match or []]
    if not all(text and who for text, _, who in pairs):
        raise ValueError('Write --match as TEXT=ID, such as --match "smithann_4711=s001".')
    matches = {text: who for text, _, who in pairs}
    result = collect.collect(
        open_class(path),
        assignment,
        source,
        student=student,
        matches=matches,
        max_megabytes=max_size,
        force=force,
    )
    say(
        f"{assignment}: {len(result.new)} new, {len(result.updated)} updated, {len(result.unchanged)} unchanged."
    )
    for heading, ids in [
        ("Updated, with the hand-in before it kept in earlier/", result.updated),
        ("Late, by Canvas's record", result.late),
        ("No hand-in yet", result.missing),
    ]:
        if ids:
            say(f"{heading} ({len(ids)}): {', '.join(ids)}")
    say_list("Worth a look", result.notes)
    say_list("Not taken", result.refused)
    say_list("Matched no student, and not taken", result.unmatched)
    if result.unmatched:
        say("Run this again with --match TEXT=ID for each, where TEXT is a part of its name.")
        say("Or add their ids and names to the roster: garchlab class roster DIR FILE")
    if not (result.new or result.updated or result.unchanged):
        raise ValueError("Nothing was collected.")


@app.command()
def grade(
    path: Folder,
    assignment: Assignment,
    student: Annotated[
        list[str] | None, Option(metavar="ID", help="Grade only this student or team.")
    ] = None,
    force: Annotated[
        bool, Option("--force", help="Grade unchanged hand-ins again. Your marks stay.")
    ] = False,
    workers: Annotated[int | None, Option(min=1, help="How many at a time. [default: all cores]")] = None,
    cell_seconds: Annotated[int | None, Option(min=1, help="The time limit for one cell.")] = None,
    seconds: Annotated[int | None, Option(min=1, help="The time limit for one notebook.")] = None,
    memory_mb: Annotated[int | None, Option(min=1, help="The memory limit for one notebook.")] = None,
    isolation: Annotated[
        bool, Option(help="Run students' code in bubblewrap, where it is installed.")
    ] = True,
) -> None:
    """Autograde what is new, write feedback, and say who needs attention."""
    from garchlab.classroom.claims import graded_without_approval
    from garchlab.classroom.grading.batch import grade_assignment
    from garchlab.classroom.intake.ownership import Matcher

    folder = open_class(path)
    folder.check_assignment(assignment)
    matcher = Matcher(folder.submitters(assignment))
    limits = {"cell_seconds": cell_seconds, "seconds": seconds, "memory_mb": memory_mb}
    summary = grade_assignment(
        folder,
        assignment,
        students=sorted({matcher.one(who) for who in student}) if student else None,
        force=force,
        workers=workers,
        limits={name: value for name, value in limits.items() if value},
        isolate=isolation,
    )
    say(summary)
    if teams := graded_without_approval(folder, assignment):
        say(f"No approved claim: {', '.join(teams)}. Claim and approve their series, then grade again.")
    if summary.interrupted:
        raise typer.Exit(130)


@app.command("open", context_settings=PASS_ON)
def open_formgrader(context: typer.Context, path: Folder) -> None:
    """Open JupyterLab on the class, to mark written answers in Formgrader.

    Options after DIR, such as --no-browser or --port, go to JupyterLab.
    """
    from garchlab._launch.lab_server import open_jupyterlab

    folder = open_class(path)
    # Jupyter would only log a broken configuration, and go on without it.
    folder.config()
    say("Opening Formgrader; JupyterLab is at /lab on the same address. To stop it, press Ctrl+C here twice.")
    say("Afterwards run `garchlab class grade` again, to put your marks and comments in the feedback.")
    # Formgrader's login cookie would otherwise hold for its own pages, and not for JupyterLab's.
    options = ["--IdentityProvider.cookie_options=path=/", *context.args]
    open_jupyterlab(folder.root, "/formgrader/gradebook", options)


@app.command()
def export(
    path: Folder,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write a .csv or .xlsx file.")
    ] = None,
    form: Annotated[
        Literal["plain", "canvas", "moodle"], Option("--format", help="Who will read the file.")
    ] = "plain",
    assignment: Annotated[list[str] | None, Option(metavar="NAME", help="Only this assignment.")] = None,
) -> None:
    """Write the marks as CSV, and say what is still unmarked."""
    from garchlab.classroom import export
    from garchlab.classroom.mark_sheets import read_marks

    folder = open_class(path)
    sheets = read_marks(folder, assignment)
    rows = export.table(folder.students(), sheets, form)
    if output is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(export.as_csv(rows, form).encode("utf-8"))
        sys.stdout.buffer.flush()
    else:
        kept = export.save(rows, output, form)
        say(
            f"Wrote {output}." + (f" The file that was there is now {kept.name}." if kept else ""), aside=True
        )
    for line in export.remarks(sheets):
        say(line, aside=True)


@app.command()
def demo(path: Folder, solutions: Solutions = Path("solutions")) -> None:
    """Make a small class with simulated hand-ins, and run the whole cycle on it."""
    from garchlab.classroom.demo import demo_steps

    for step in demo_steps(path, solutions):
        say(f"\n# {step.comment}\n$ garchlab class {' '.join(map(_quoted, step.arguments))}")
        try:
            if code := app(args=list(map(str, step.arguments)), standalone_mode=False):
                raise typer.Exit(code)
        except ValueError as error:
            if not step.is_refused:
                raise
            say(f"garchlab: {error}")
    say(f"\nThe written answers are yours to mark: garchlab class open {_quoted(path)}")


def _quoted(word: object) -> str:
    return f'"{word}"' if " " in str(word) else str(word)
