"""From a notebook to the report's files."""

import hashlib
import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from garchlab.classroom.folder import write_atomically
from garchlab.classroom.report import pdf_printing
from garchlab.classroom.report.contents import gather, is_master
from garchlab.classroom.report.page_layout import Layout, estimate_pages, lay_out, page_html

# Each file carries a digest of itself, in a comment that stands just before its closing words.
_SEALS = {
    ".html": (b"<!-- garchlab report %s -->\n", b"</body>"),
    ".pdf": (b"%%garchlab report %s\n", b"startxref"),
}
_PATIENCE_SECONDS = 300


@dataclass(frozen=True)
class Report:
    files: list[Path]
    body_pages: int
    # Whether the pages were counted in the PDF, or only estimated.
    counted: bool
    notes: list[str]


def build_report(path: Path, output: Path | None = None, *, run: bool = False, pdf: bool = True) -> Report:
    """Write the report as HTML, and as PDF if a browser is found. The notebook is left as it is."""
    notebook = _read(path)
    html_path, pdf_path = _destinations(path, output, is_master(notebook))
    for destination in (html_path, pdf_path) if pdf else (html_path,):
        _check_is_ours(destination)
    if run:
        _run(notebook, path.parent)
    contents = gather(notebook, path.parent)
    layout, notes = lay_out(contents, default_title=path.stem), list(contents.notes)
    if not layout.body:
        raise ValueError(f"{path} has no written answers yet. Write them, save the notebook, and try again.")
    html_path.parent.mkdir(parents=True, exist_ok=True)
    printed = None
    try:
        printed = _print(layout, html_path.parent) if pdf else None
    except pdf_printing.PrintingFailed as error:
        notes.append(f"No PDF was made: {error}. Open the HTML file in a browser and print it.")
    _write(html_path, page_html(layout, printed.anchors if printed else {}).encode("utf-8", "replace"))
    if printed is None:
        if pdf_path.exists():
            notes.append(f"{pdf_path} is from an earlier run, and was not brought up to date.")
        return Report([html_path], estimate_pages(layout), False, notes)
    _write(pdf_path, printed.pdf)
    body_pages = printed.anchors.get("back", printed.pages + 1) - printed.anchors["body"]
    return Report([html_path, pdf_path], body_pages, True, notes)


def _read(path: Path) -> NotebookNode:
    if not path.is_file():
        raise ValueError(f"There is no notebook at {path}. Give its path, as in assignments/teamwork.ipynb.")
    try:
        notebook = nbformat.convert(nbformat.reader.reads(path.read_text(encoding="utf-8-sig")), 4)
        if all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            return notebook
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        pass
    raise ValueError(f"{path} is not a notebook, or is damaged. Open it in JupyterLab and save it again.")


def _destinations(path: Path, output: Path | None, master: bool) -> tuple[Path, Path]:
    name = f"{path.stem}-report"
    if output is None:
        output = (Path() if master else path.parent) / name
    elif output.is_dir():
        output = output / name
    if master and output.resolve().parent == path.resolve().parent:
        raise ValueError(
            "This notebook holds solutions, and nbgrader hands students every file beside it. "
            "Name a place in another folder with --output."
        )
    stem = output.stem if output.suffix.lower() in _SEALS else output.name
    return output.with_name(f"{stem}.html"), output.with_name(f"{stem}.pdf")


def _run(notebook: NotebookNode, folder: Path) -> None:
    from nbclient import NotebookClient
    from nbclient.exceptions import DeadKernelError

    resources = {"metadata": {"path": str(folder)}}
    client = NotebookClient(notebook, kernel_name="python3", allow_errors=True, resources=resources)
    # On a busy machine, the usual four seconds' wait for a cell's output would lose figures without a word.
    client.startup_timeout = client.iopub_timeout = _PATIENCE_SECONDS
    with tempfile.TemporaryDirectory() as private:
        if os.name == "posix":
            # Socket files, where there are any, keep the kernel off the machine's open ports.
            manager = client.create_kernel_manager()
            manager.transport, manager.ip = "ipc", str(Path(private, "kernel"))
        try:
            client.execute()
        except DeadKernelError:
            raise ValueError("Python died while the notebook ran. `garchlab check` says where.") from None


def _print(layout: Layout, folder: Path) -> pdf_printing.Printed:
    browser = pdf_printing.find_browser()
    if browser is None:
        raise pdf_printing.PrintingFailed(
            "Chrome, Edge, Chromium and Brave were not found (see GARCHLAB_BROWSER)"
        )
    # The first printing finds the page numbers for the table of contents.
    draft = pdf_printing.print_page(page_html(layout, {}), browser, folder)
    return pdf_printing.print_page(page_html(layout, draft.anchors), browser, folder)


def _sealed(content: bytes, suffix: str) -> bytes:
    comment, closing = _SEALS[suffix]
    before, _, after = content.rpartition(closing)
    return before + comment % hashlib.sha256(content).hexdigest().encode() + closing + after


def _check_is_ours(path: Path) -> None:
    """Only a report that nobody has edited or annotated since it was made may be replaced."""
    if not path.exists():
        return
    content = path.read_bytes() if path.is_file() else b""
    unsealed = re.sub(_SEALS[path.suffix][0] % b"[0-9a-f]{64}", b"", content)
    if content != _sealed(unsealed, path.suffix):
        raise ValueError(
            f"{path} was not made by garchlab report, or has been changed since. "
            "Move it, or choose another name with --output."
        )


def _write(path: Path, content: bytes) -> None:
    write_atomically(path, _sealed(content, path.suffix))
