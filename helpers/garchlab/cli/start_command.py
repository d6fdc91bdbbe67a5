"""`garchlab start`"""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from garchlab._launch.lab_server import open_jupyterlab
from garchlab._launch.work_folder import FIRST_LESSON, Changes, copy_course
from garchlab.cli.terminal import say, say_list

PASS_ON = {"allow_extra_args": True, "ignore_unknown_options": True}


def start(
    context: typer.Context,
    folder: Annotated[str, typer.Argument(metavar="[DIR]", help="Your own copy of the course.")] = "work",
    copy_only: Annotated[
        bool, typer.Option("--copy-only", help="Start no server, as on a JupyterHub or Colab.")
    ] = False,
    no_assignments: Annotated[
        bool,
        typer.Option("--no-assignments", help="Leave out the assignments, if they reach you another way."),
    ] = False,
) -> None:
    """Copy the course to DIR, and open it in JupyterLab.

    Notebooks that you have not edited are brought up to date, and the others are never changed.
    Other options, such as --no-browser or --port, go to JupyterLab.
    """
    options = list(context.args)
    if copy_only and (unused := [folder] * folder.startswith("-") + options):
        raise ValueError(
            f"--copy-only starts no JupyterLab, so it has no use for {unused[0]}. Leave that out."
        )
    if folder.startswith("-"):
        folder, options = _find_folder([folder, *options])
    path = Path(folder).expanduser()
    _report(copy_course(path, assignments=not no_assignments), path)
    if copy_only:
        return
    say("Opening JupyterLab. To stop it, press Ctrl+C here twice.")
    _compile_in_background()
    open_jupyterlab(path, f"/lab/tree/{FIRST_LESSON}", options, nbgrader=False)


def _report(changes: Changes, path: Path) -> None:
    if changes == Changes():
        say(f"{path} has the whole course already.")
    if changes.added:
        say(f"Added {len(changes.added)} notebook(s) to {path}.")
    say_list("Brought up to date, since you had not edited them", changes.updated)
    say_list(
        "These have a newer version. Yours are left as they are",
        (f"{own}: the new version is {new}" for own, new in changes.beside.items()),
    )


def _find_folder(words: list[str]) -> tuple[str, list[str]]:
    """Tell `--no-browser DIR` from `--port 8890`, where the last word is the option's value."""
    from jupyterlab.labapp import LabApp

    flags = {f"--{name}" for name in LabApp.flags}
    for position, word in enumerate(words[1:], start=1):
        before = words[position - 1]
        is_value = before.startswith("-") and "=" not in before and before not in flags
        if not word.startswith("-") and not is_value:
            return word, words[:position] + words[position + 1 :]
    return "work", words


def _compile_in_background() -> None:
    """Compile the rolling refits while the student reads, so that no cell has to wait for it."""
    quiet = subprocess.DEVNULL
    subprocess.Popen([sys.executable, "-m", "garchlab.rolling.warm"], stdin=quiet, stdout=quiet, stderr=quiet)
