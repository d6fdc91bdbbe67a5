"""`garchlab start`"""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from garchlab._launch import FIRST_LESSON, copy_course, open_jupyterlab

PASS_ON = {"allow_extra_args": True, "ignore_unknown_options": True}


def start(
    context: typer.Context,
    folder: Annotated[str, typer.Argument(metavar="[DIR]", help="Your own copy of the course.")] = "work",
) -> None:
    """Copy the course to DIR, and open it in JupyterLab.

    Files that are already in DIR are kept. Options after DIR, such as --no-browser or --port, go to JupyterLab.
    """
    options = list(context.args)
    if folder.startswith("-"):
        folder, options = _find_folder([folder, *options])
    path = Path(folder).expanduser()
    added = copy_course(path)
    print(f"Added {len(added)} notebook(s) to {path}." if added else f"{path} has the whole course already.")
    print("Opening JupyterLab. To stop it, press Ctrl+C here twice.", flush=True)
    _compile_in_background()
    open_jupyterlab(path, f"/lab/tree/{FIRST_LESSON}", options)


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
