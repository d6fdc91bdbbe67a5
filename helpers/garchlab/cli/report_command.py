"""`garchlab report`."""

from pathlib import Path
from typing import Annotated

import typer

from garchlab._validation.messages import counted
from garchlab.cli.terminal import say


def report(
    notebook: Annotated[Path, typer.Argument(help="The team's notebook, run and saved.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A name or a folder for the report. Default: NOTEBOOK-report."),
    ] = None,
    run: Annotated[
        bool, typer.Option("--run", help="Run the code afresh, in place of its saved results.")
    ] = False,
    pdf: Annotated[bool, typer.Option(help="Also make a PDF, and count its pages.")] = True,
    limit: Annotated[int, typer.Option(min=1, help="The most pages that the body may have.")] = 30,
) -> None:
    """Make the team's written report, as HTML and PDF."""
    from garchlab.classroom.report.report_files import build_report

    made = build_report(notebook, output, run=run, pdf=pdf)
    for file in made.files:
        say(f"Wrote {file}")
    for note in made.notes:
        say(f"Note: {note}")
    pages = counted(made.body_pages, "page")
    size = f"The body has {pages}" if made.counted else f"The body has about {pages} (an estimate)"
    if made.body_pages <= limit:
        say(f"{size}, within the limit of {limit}.")
        return
    say(f"{size}, which is {made.body_pages - limit} over the limit of {limit}. Shorten the text.")
    if made.counted:
        raise typer.Exit(1)
