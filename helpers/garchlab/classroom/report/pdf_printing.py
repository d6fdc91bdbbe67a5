"""Print a page to PDF with whichever Chromium-family browser the machine has."""

import contextlib
import io
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import psutil
from pypdf import PdfReader
from pypdf.errors import PyPdfError

TIME_LIMIT_SECONDS = 180
_ON_PATH = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
    *("microsoft-edge", "msedge", "brave-browser", "brave"),
)
_ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
    "BraveSoftware/Brave-Browser/Application/brave.exe",
)
_ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium", "Brave Browser")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--disable-extensions",
    "--use-mock-keychain",
    "--password-store=basic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
)


class PrintingFailed(ValueError):
    """The browser made no PDF."""


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    pages: int
    # The page, counted from 1, of each anchor that something links to.
    anchors: dict[str, int]


def find_browser() -> str | None:
    if chosen := os.environ.get("GARCHLAB_BROWSER"):
        if found := shutil.which(chosen):
            return found
        raise PrintingFailed(f"GARCHLAB_BROWSER names {chosen}, which is not a program")
    windows = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    places = [Path(root, program) for root in windows for program in _ON_WINDOWS]
    for root in (Path("/Applications"), Path.home() / "Applications"):
        places += [root / f"{name}.app" / "Contents" / "MacOS" / name for name in _ON_MACOS]
    on_path = filter(None, map(shutil.which, _ON_PATH))
    return next(on_path, None) or next((str(place) for place in places if place.is_file()), None)


def print_page(html: str, browser: str, folder: Path) -> Printed:
    # Beside the report, since a browser installed as a snap cannot see the system's temporary folder.
    with tempfile.TemporaryDirectory(prefix="garchlab-", dir=folder, ignore_cleanup_errors=True) as scratch:
        page, pdf, profile = (Path(scratch, name).resolve() for name in ("page.html", "page.pdf", "profile"))
        page.write_text(html, encoding="utf-8")
        # Chromium refuses to start its sandbox as root, which is what a container often runs as.
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        _run(
            [browser, *_FLAGS, *as_root, f"--user-data-dir={profile}", f"--print-to-pdf={pdf}", page.as_uri()]
        )
        try:
            return _read(pdf.read_bytes())
        except (OSError, PyPdfError):
            raise PrintingFailed(f"{browser} did not print the page") from None


def _run(command: list[str]) -> None:
    quiet = subprocess.DEVNULL
    try:
        process = psutil.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError as error:
        raise PrintingFailed(f"{command[0]} did not start ({error.strerror})") from None
    try:
        process.wait(TIME_LIMIT_SECONDS)
    except psutil.TimeoutExpired:
        # Some versions print and then stay open, so the PDF is still looked for.
        for member in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.Error):
                member.kill()
        process.wait()


def _read(pdf: bytes) -> Printed:
    reader = PdfReader(io.BytesIO(pdf))
    anchors = {
        name.lstrip("/"): 1 + (reader.get_destination_page_number(place) or 0)
        for name, place in reader.named_destinations.items()
    }
    if "body" not in anchors:
        raise PyPdfError("This is some other page, such as the browser's own error message.")
    return Printed(pdf, len(reader.pages), anchors)
