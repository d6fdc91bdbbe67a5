"""One Jupyter kernel that runs a student's cells, watched so that it keeps within its limits."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import Any

import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.launcher import launch_kernel
from jupyter_client.session import Session

from garchlab.classroom.running.limits import Limits
from garchlab.classroom.running.sandbox import Sandbox

Message = dict[str, Any]

_START_SECONDS = 180
_SECONDS_TO_OBEY = 5
_LOOK_EVERY = 0.1
_SURVEY_EVERY = 0.5
_MB = 2**20


class Cancelled(Exception):
    """The whole run is being stopped."""


class KernelLost(Exception):
    """The kernel died or had to be ended. The message completes "The cell …"."""


class Kernel:
    def __init__(
        self, scratch: Path, workdir: Path, sandbox: Sandbox, limits: Limits, mode: str, cancel: Event
    ) -> None:
        self._scratch, self._limits, self._cancel = scratch, limits, cancel
        self._looked = self._surveyed = 0.0
        self._family: list[psutil.Process] = []
        self._session = Session()
        # Sockets in a folder work without a network, but Windows lacks them.
        local = sys.platform != "win32"
        name = os.urandom(3).hex()
        file, connection = write_connection_file(
            str(scratch / f"{name}.json"),
            ip=str(scratch / name) if local else "127.0.0.1",
            transport="ipc" if local else "tcp",
            key=self._session.key,
        )
        self._context = zmq.Context()
        self._context.setsockopt(zmq.RECONNECT_IVL, 20)
        self._shell, self._control = self._context.socket(zmq.DEALER), self._context.socket(zmq.DEALER)
        self._iopub = self._context.socket(zmq.SUB)
        self._iopub.subscribe(b"")
        ports: dict[str, Any] = dict(connection)
        for socket, channel in [(self._shell, "shell"), (self._control, "control"), (self._iopub, "iopub")]:
            socket.connect(
                f"{ports['transport']}://{ports['ip']}{'-' if local else ':'}{ports[f'{channel}_port']}"
            )
        self._poller = zmq.Poller()
        self._poller.register(self._shell, zmq.POLLIN)
        self._poller.register(self._iopub, zmq.POLLIN)

        command, environment = sandbox.prepare(scratch, workdir)
        command += [sys.executable, "-P", str(Path(__file__).with_name("kernel_start.py")), "-f", file]
        self._log = scratch / f"{name}.log"
        with self._log.open("wb") as log:
            self._process = launch_kernel(
                command,
                stdout=subprocess.DEVNULL,
                stderr=log.fileno(),
                env={**environment, "NBGRADER_EXECUTION": mode},
                cwd=str(workdir),
            )

    def wait_until_ready(self) -> None:
        """Ask until an answer is also published, since what is published before we subscribe is lost."""
        deadline = time.monotonic() + _START_SECONDS
        try:
            while time.monotonic() < deadline:
                self._session.send(self._shell, "kernel_info_request", {})
                while not self._shell.poll(100) and time.monotonic() < deadline:
                    self._watch()
                if self._shell.poll(0):
                    self._shell.recv_multipart()
                if self._iopub.poll(200):
                    return
            why = f"no answer in {_START_SECONDS} seconds"
        except KernelLost as lost:
            last_words = self._log.read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
            why = f"it {lost}. {last_words}".strip()
        raise OSError(f"Python did not start: {why}")

    def run(
        self, source: str, seconds: float, publish: Callable[[Message | None, int], None]
    ) -> Message | None:
        """Run a cell, and return the kernel's reply, or None if the cell had to be interrupted.

        `publish` gets each output message with its size; None stands for one too large to read.
        """
        request = {"code": source, "silent": False, "allow_stdin": False, "stop_on_error": False}
        sent = self._session.send(self._shell, "execute_request", request) or {}
        deadline = time.monotonic() + seconds
        reply, idle, interrupted = None, False, False
        while reply is None or not idle:
            self._watch()
            if time.monotonic() > deadline:
                if reply is not None:  # A flood of output can push out the message that ends it.
                    break
                if interrupted:
                    raise KernelLost(f"ran for more than {seconds:.3g} seconds and ignored the interrupt")
                self._interrupt()
                interrupted, deadline = True, time.monotonic() + _SECONDS_TO_OBEY
            for socket, _ in self._poller.poll(1000 * _LOOK_EVERY):  # type: ignore[arg-type]
                message, size = self._receive(socket)
                if message is None:
                    publish(None, size)
                elif message["parent_header"].get("msg_id") != sent["header"]["msg_id"]:
                    continue
                elif socket is self._shell:
                    reply, deadline = message["content"], time.monotonic() + _SECONDS_TO_OBEY
                elif message["msg_type"] == "status":
                    idle = message["content"]["execution_state"] == "idle"
                else:
                    publish(message, size)
        return None if interrupted else reply

    def close(self) -> None:
        """End the kernel and whatever it started. Nothing in it is worth a slow, orderly exit."""
        for process in self._processes():
            with suppress(psutil.Error):
                process.kill()
        if sys.platform == "win32":
            # The kernel's folder cannot be deleted until the last process in it has gone.
            psutil.wait_procs(self._family, timeout=_SECONDS_TO_OBEY)
        else:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._context.destroy(linger=0)

    def _receive(self, socket: zmq.Socket) -> tuple[Message | None, int]:
        frames = socket.recv_multipart(copy=False)
        size = sum(map(len, frames))
        if socket is self._iopub and size > self._limits.output_mb * _MB:
            return None, size
        _, parts = self._session.feed_identities([frame.bytes for frame in frames])
        # The session remembers every signature against replay, which a flood of output would bloat.
        self._session.digest_history.clear()
        return _encodable(self._session.deserialize(parts)), size

    def _interrupt(self) -> None:
        if sys.platform == "win32":
            from jupyter_client.win_interrupt import send_interrupt

            send_interrupt(self._process.win32_interrupt_event)
        else:
            self._session.send(self._control, "interrupt_request", {})

    def _processes(self) -> list[psutil.Process]:
        if self._process.poll() is None:
            with suppress(psutil.Error):
                first = psutil.Process(self._process.pid)
                self._family = [first, *first.children(recursive=True)]
        return self._family

    def _watch(self) -> None:
        now = time.monotonic()
        if now < self._looked + _LOOK_EVERY:
            return
        self._looked = now
        if self._cancel.is_set():
            raise Cancelled
        if self._process.poll() is not None:
            raise KernelLost("crashed Python")
        if now > self._surveyed + _SURVEY_EVERY:
            self._surveyed = now
            self._processes()
            if _folder_size(self._scratch) > self._limits.disk_mb * _MB:
                raise KernelLost(f"wrote more than {self._limits.disk_mb:g} MB of files")
        if sum(map(_memory, self._family)) > self._limits.memory_mb * _MB:
            raise KernelLost(f"used more than {self._limits.memory_mb:g} MB of memory")


def _encodable(value: Any) -> Any:
    """Python lets a program print half a character, which no file can hold."""
    if isinstance(value, dict):
        return {_encodable(key): _encodable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_encodable(item) for item in value]
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def _memory(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0


def _folder_size(folder: Path) -> int:
    size = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(OSError):
                size += Path(parent, name).lstat().st_size
    return size
