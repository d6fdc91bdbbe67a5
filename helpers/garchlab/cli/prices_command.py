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
    timezone: Annotated[
        str | None,
        typer.Option(help="The market's time zone, such as Asia/Tokyo, for a file with time stamps."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The code page, such as cp1251, if the headings come out garbled.")
    ] = None,
    origin: Annotated[
        str | None,
        typer.Option(help="The program that wrote dates as day numbers, such as R, Stata or Excel."),
    ] = None,
) -> None:
    """Show what is read from a price file, from which column, and what is left out."""
    from garchlab.prices import Options, examine

    options = Options(
        column,
        sheet,
        dayfirst,
        decimal,
        command_line=True,
        timezone=timezone,
        encoding=encoding,
        origin=origin,
    )
    report = examine(file, options).report()
    # Redirected output on Windows has a code page that may lack a heading's letters.
    page = sys.stdout.encoding or "utf-8"
    print(report.encode(page, "backslashreplace").decode(page))
