"""`garchlab check`."""

from pathlib import Path
from typing import Annotated

import typer

from garchlab.cli.terminal import say


def check(
    notebook: Annotated[Path, typer.Argument(help="Your assignment, saved. It is not changed.")],
    solutions: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder `solutions` of a clone, to get the machine marks too."),
    ] = None,
) -> None:
    """Run an assignment from a clean start, as the grader will, and say what is blank or would break."""
    from garchlab.classroom.grading.selfcheck import check_notebook

    findings = check_notebook(notebook, solutions)
    say(findings)
    if not findings.passed:
        raise typer.Exit(1)
