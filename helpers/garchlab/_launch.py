"""Put the course in a student's folder, and open JupyterLab on a folder."""

import os
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from garchlab._locations import LESSONS

FIRST_LESSON = "00-first-var.ipynb"


def copy_course(folder: Path) -> list[Path]:
    """Add the notebooks that `folder` lacks, and return them. A file that is there is never touched."""
    added = []
    for source in sorted(LESSONS.rglob("*.ipynb")):
        relative = source.relative_to(LESSONS)
        if ".ipynb_checkpoints" not in relative.parts and _create(folder / relative, source.read_bytes()):
            added.append(relative)
    return added


def _create(path: Path, content: bytes) -> bool:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise ValueError(
            f"{path.parent} cannot be a folder: a file is in the way. Name another folder."
        ) from None
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        # Half a notebook would count as the student's own from now on.
        path.unlink()
        raise
    return True


def jupyterlab_arguments(folder: Path, page: str, options: Sequence[str]) -> list[str]:
    """Our defaults, less those that the user's `options` set: Jupyter refuses an option given twice."""
    defaults = {
        "--ServerApp.root_dir": str(folder),
        "--ServerApp.ip": "localhost",
        "--LabApp.default_url": page,
        "--LabApp.news_url": "None",
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager": "readonly",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        defaults["--ServerApp.allow_root"] = "True"
    aliases = {
        "--ip": "--ServerApp.ip",
        "--notebook-dir": "--ServerApp.root_dir",
        "--allow-root": "--ServerApp.allow_root",
    }
    given = {aliases.get(name, name) for name in (option.partition("=")[0] for option in options)}
    return [*(f"{name}={value}" for name, value in defaults.items() if name not in given), *options]


def open_jupyterlab(folder: Path, page: str = "/lab", options: Sequence[str] = ()) -> None:
    """Serve `folder` on localhost, with Jupyter's token on, until the user stops it."""
    # A "python3" kernel from another installation would not have garchlab.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    # So that JupyterLab's terminal finds `garchlab`, even if the environment was never activated.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    folder = folder.resolve()
    os.chdir(folder)  # nbgrader looks for its configuration here

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(jupyterlab_arguments(folder, page, options))
