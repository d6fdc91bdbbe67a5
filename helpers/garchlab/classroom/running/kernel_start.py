"""The script that starts a student's kernel. It is run by path, and imports nothing of garchlab."""

import gc
import re
import sys
from pathlib import Path
from typing import Any

_INSTALLERS = ("pip", "conda", "mamba", "micromamba", "uv")
_INSTALLS = re.compile(rf"\b(?:{'|'.join(_INSTALLERS)}|pip3|apt)\b.*\b(?:un)?install\b")
# The first would wipe out what the tests need. The second may ask for a window, and figures are inline anyway.
_IGNORED = ("reset", "matplotlib")


def _skip_installing(line: str) -> None:
    print("Skipped: nothing is installed while a notebook is graded.")


def _ignore(line: str) -> None:
    pass


def main() -> None:
    # Importing the debugger, and collecting garbage during imports, take much of a short notebook's time.
    modules: dict[str, Any] = sys.modules
    modules["debugpy"] = None
    gc.set_threshold(50_000)

    from ipykernel.kernelapp import IPKernelApp

    app = IPKernelApp.instance()
    app.initialize([*sys.argv[1:], "--InteractiveShellApp.ignore_cwd=True", "--HistoryManager.enabled=False"])
    # Last, so that a student's own modules are found and cannot shadow an installed package.
    sys.path.append(str(Path.cwd()))
    shell: Any = app.shell
    shell.ask_exit = lambda: None
    for installer in _INSTALLERS:
        shell.register_magic_function(_skip_installing, "line", installer)
    for magic in _IGNORED:
        shell.register_magic_function(_ignore, "line", magic)
    # `!pip install` would wait for a network, or change the instructor's own Python.
    system = shell.system
    shell.system = lambda command: _skip_installing(command) if _INSTALLS.search(command) else system(command)
    app.start()


if __name__ == "__main__":
    main()
