"""Run a notebook in a folder of its own. A cell that hangs or crashes Python costs that cell alone."""

import shutil
import sys
import tempfile
import time
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event

from nbformat import NotebookNode

from garchlab.classroom.folder import remove_folder
from garchlab.classroom.notebooks.cells import name
from garchlab.classroom.running.cell_outputs import Outputs, stop_output
from garchlab.classroom.running.limits import Limits
from garchlab.classroom.running.sandbox import Sandbox
from garchlab.classroom.running.watched_kernel import Kernel, KernelLost

_MOST_KERNELS = 4


@dataclass(frozen=True)
class Runner:
    """`mode` is the value of NBGRADER_EXECUTION in the kernel."""

    sandbox: Sandbox
    limits: Limits
    mode: str = "autograde"
    cancel: Event = field(default_factory=Event)


@dataclass(frozen=True)
class Run:
    """Sentences on the cells that had to be stopped, and on lesser things."""

    stops: list[str]
    remarks: list[str]


def copy_files(files: Mapping[str, Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for relative, source in files.items():
        (folder / relative).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / relative)


def run_notebook(
    notebook: NotebookNode, files: Mapping[str, Path], submitter: str, assignment: str, runner: Runner
) -> Run:
    """Fill in the notebook's outputs. `files` maps names in the working folder to the files to copy there."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    for cell in cells:
        cell.outputs, cell.execution_count = [], None
    progress = _Progress(cells, runner.limits)
    for _ in range(_MOST_KERNELS):
        if not progress.waiting or progress.seconds_left <= 0:
            break
        scratch = _new_scratch()
        try:
            # The same shape as nbgrader's folder, from which a problem set reads whose data to draw.
            workdir = scratch / "autograded" / submitter / assignment
            copy_files(files, workdir)
            kernel = Kernel(scratch, workdir, runner.sandbox, runner.limits, runner.mode, runner.cancel)
            with closing(kernel):
                kernel.wait_until_ready()
                progress.continue_in(kernel)
        finally:
            remove_folder(scratch)
    return progress.finish()


def _new_scratch() -> Path:
    # The kernel's sockets go here, and a socket's path may have only about 100 bytes.
    too_long = sys.platform != "win32" and len(bytes(Path(tempfile.gettempdir()).resolve())) > 65
    return Path(tempfile.mkdtemp(prefix="garchlab-", dir="/tmp" if too_long else None)).resolve()


class _Progress:
    """How far a notebook has got, across kernels."""

    def __init__(self, cells: list[NotebookNode], limits: Limits) -> None:
        self.waiting = list(cells)
        self.seconds_left = limits.seconds
        self._limits = limits
        self._finished: list[NotebookNode] = []
        self._outputs = Outputs(limits.output_mb * 2**20)
        self._stops: list[str] = []

    def continue_in(self, kernel: Kernel) -> None:
        """Run the finished cells again for their variables, then go on until the kernel is lost."""
        try:
            for cell in self._finished:
                self._run(kernel, cell, again=True)
        except KernelLost:
            return
        while self.waiting and self.seconds_left > 0:
            cell = self.waiting.pop(0)
            try:
                self._run(kernel, cell, again=False)
            except KernelLost as lost:
                self._stop(cell, str(lost))
                return

    def _run(self, kernel: Kernel, cell: NotebookNode, again: bool) -> None:
        if self.seconds_left <= 0:
            return
        seconds, started = min(self._limits.cell_seconds, self.seconds_left), time.monotonic()
        try:
            reply = kernel.run(cell.source, seconds, _discard if again else partial(self._outputs.add, cell))
        finally:
            self.seconds_left -= time.monotonic() - started
        if again:
            return
        if reply is None:
            self._stop(cell, f"was interrupted after {seconds:.3g} seconds")
            return
        self._finished.append(cell)
        cell.execution_count = len(self._finished)
        if reply["status"] != "ok":
            self._outputs.add_error(cell, reply)

    def _stop(self, cell: NotebookNode, what_happened: str) -> None:
        cell.outputs.append(stop_output(f"This cell {what_happened}."))
        self._stops.append(f"{sentence_case(name(cell))} {what_happened}.")

    def finish(self) -> Run:
        if self.waiting:
            why = f"Python had been lost {_MOST_KERNELS} times"
            if self.seconds_left <= 0:
                why = f"the notebook's {self._limits.seconds:g} seconds were used up"
            self._stops.append(f"Nothing was run from {name(self.waiting[0])} on: {why}.")
            for cell in self.waiting:
                cell.outputs.append(stop_output(f"This cell was not run: {why}."))
        remarks = [f"The output of {name(cell)} was too long, and was cut." for cell in self._outputs.cut[:3]]
        remarks += [
            f"The master's {name(cell)} ends in a value, which was ignored: a test fails only by raising an error."
            for cell in self._outputs.ended_in_value
        ]
        return Run(self._stops, remarks)


def _discard(*_: object) -> None:
    pass


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]
