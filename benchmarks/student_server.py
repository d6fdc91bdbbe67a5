"""What one student's server costs: uv run --group dev python benchmarks/student_server.py [time | memory]

`time` is from `garchlab start` until lesson 00 shows in Chromium. `memory` is for a plain JupyterLab server with
nbgrader, as on a hub, and the peak of a kernel that runs one whole notebook. It needs Linux.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from garchlab._launch.work_folder import copy_course
from support import chromium, jupyterlab
from support.notebooks import LESSONS, ROOT, STUDIES, execute

# getrusage would count the memory of the process that started the kernel.
PEAK = "print(open('/proc/self/status', encoding='ascii').read().split('VmHWM:')[1].split()[0])"


def seconds_to_start(command: list[str]) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as home, chromium.open_page() as page:
        began = time.perf_counter()
        with jupyterlab.started(Path(home), command) as server:
            listening = time.perf_counter() - began
            page.goto(server.printed_url)
            page.wait_for_selector(".jp-Notebook h1")
            return listening, time.perf_counter() - began


def server_megabytes() -> float:
    with tempfile.TemporaryDirectory() as home, chromium.open_page() as page:
        copy_course(Path(home))
        with jupyterlab.started(
            Path(home), [sys.executable, "-m", "jupyterlab"], job=["--allow-root"]
        ) as server:
            jupyterlab.open_notebook(page, server, LESSONS[0].name)
            jupyterlab.run_all(page)
            (process,) = [child for child in psutil.Process().children() if "jupyterlab" in child.cmdline()]
            return process.memory_info().rss / 2**20


def kernel_megabytes(path: Path) -> float:
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    return int(execute(notebook).cells[-1].outputs[0].text) / 2**10


if __name__ == "__main__":
    subprocess.run([sys.executable, "-m", "garchlab.rolling.warm"], check=True)
    wanted = sys.argv[1:] or ["time", "memory"]
    if "time" in wanted:
        runs = [seconds_to_start([sys.executable, "-m", "garchlab"]) for _ in range(3)]
        listening, shown = map(statistics.median, zip(*runs, strict=True))
        print(
            f"Median of 3: the server listens after {listening:.1f} s, and lesson 00 shows after {shown:.1f} s"
        )
    if "memory" in wanted:
        print(f"{'server':<20}{server_megabytes():5.0f} MB", flush=True)
        for path in [*LESSONS, *STUDIES, ROOT / "solutions/teamwork/teamwork.ipynb"]:
            print(f"{path.stem:<20}{kernel_megabytes(path):5.0f} MB", flush=True)
