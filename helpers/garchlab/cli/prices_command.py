"""`garchlab prices`: what a price file holds."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def prices(
    file: Annotated[Path, typer.Argument(help="A CSV, text or Excel file, as it was downloaded.")],
    column: Annotated[
        str | None,
        typer.Option(help="The column or asset to take. By default the adjusted close, else the close."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet's name, if several hold prices.")] = None,
    dayfirst: Annotated[
        bool | None,
        typer.Option("--dayfirst/--monthfirst", help="Whether 01/02/2024 is 1 February or 2 January."),
    ] = None,
    decimal: Annotated[str | None, typer.Option(help='The decimal mark: "." or ",".')] = None,
) -> None:
    """Show what is read from a price file, from which column, and what is left out."""
    from garchlab.prices import Options, examine

    report = examine(file, Options(column, sheet, dayfirst, decimal, command_line=True)).report()
    # Redirected output on Windows has a code page that may lack a heading's letters.
    encoding = sys.stdout.encoding or "utf-8"
    print(report.encode(encoding, "backslashreplace").decode(encoding))
