"""Start the course as a student does, and drive JupyterLab in a browser."""

import json
import os
import re
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import psutil

NOTEBOOK = "window.jupyterapp.shell.currentWidget"


@dataclass(frozen=True)
class Server:
    printed_url: str
    base: str
    token: str


@contextmanager
def started(home, command=(sys.executable, "-m", "garchlab"), environment=None, job=("start", "course")):
    """`garchlab start` on home/course, or another `job`, with Jupyter's settings and state kept under `home`."""
    settings = home / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True, exist_ok=True)
    # Otherwise only the cells on the screen are in the page.
    (settings / "tracker.jupyterlab-settings").write_text(
        json.dumps({"windowingMode": "none"}), encoding="utf-8"
    )
    environment = {
        **os.environ,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        **(environment or {}),
    }
    options = ["--no-browser", "--port", "0", "--expose-app-in-browser"]
    log = home / "log.txt"
    with log.open("wb") as file:
        process = subprocess.Popen(
            [*command, *job, *options],
            cwd=home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=subprocess.STDOUT,
        )
    try:
        yield _wait_for_address(process, log)
    finally:
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    child.kill()
        process.kill()
        process.wait()


def _wait_for_address(process, log):
    for _ in range(1200):
        text = log.read_text(encoding="utf-8", errors="replace")
        if found := re.search(r"(http://localhost:[1-9]\d*)/\S*\?token=(\w+)\s", text):
            return Server(found[0].strip(), found[1], found[2])
        assert process.poll() is None, text
        time.sleep(0.25)
    raise AssertionError(f"JupyterLab printed no address:\n{text}")


def open_notebook(page, server, name):
    page.goto(f"{server.base}/lab/workspaces/{uuid.uuid4().hex}/tree/{name}?token={server.token}")
    page.wait_for_function(
        f"() => window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel?.connectionStatus === 'connected'"
    )
    page.evaluate(f"async () => {{ await {NOTEBOOK}.sessionContext.session.kernel.info; }}")


def run_all(page):
    page.evaluate("async () => { await window.jupyterapp.commands.execute('notebook:run-all-cells'); }")


def stop_kernel(page):
    page.evaluate(f"async () => {{ await {NOTEBOOK}.sessionContext.shutdown(); }}")
