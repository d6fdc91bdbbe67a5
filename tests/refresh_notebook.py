"""Run a lesson or study, store its outputs, and list its faults.

uv run --group dev python tests/refresh_notebook.py lessons/06-garch.ipynb [--source draft.py] [--review FOLDER]
"""

import argparse
import base64
import hashlib
import os
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat

from support import exercises, glossary, lesson_run
from support.notebooks import GLOSSARY, METADATA
from support.stored_outputs import stale_cells


def tidy(notebook, name):
    """Format the code, and give the cells ids that stay the same from one run to the next."""
    notebook.metadata, notebook.nbformat_minor = METADATA, 5
    seen = []
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        cell.id = hashlib.sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        seen.append(cell.source)
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(name)]
    done = subprocess.run(
        command, input=nbformat.writes(notebook), stdout=subprocess.PIPE, encoding="utf-8", check=True
    )
    return nbformat.reads(done.stdout, as_version=4)


def is_current(path, fresh):
    if not path.exists():
        return False
    stored = nbformat.read(path, as_version=4)
    texts = [[(cell.source, cell.metadata) for cell in notebook.cells] for notebook in (stored, fresh)]
    return texts[0] == texts[1] and stored.metadata == fresh.metadata and not stale_cells(stored, fresh)


def write_review(result, folder):
    """The notebook as plain text with its outputs, the figures as files, and what each check said."""
    folder.mkdir(parents=True, exist_ok=True)
    parts, figures = [], 0
    for cell in result.notebook.cells:
        parts.append(f"```python\n{cell.source}\n```" if cell.cell_type == "code" else cell.source)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "image/png" in data:
                figures += 1
                (folder / f"figure-{figures}.png").write_bytes(base64.b64decode(data["image/png"]))
                parts.append(f"[figure-{figures}.png]")
            shown = output.get("text") or data.get("text/latex") or data.get("text/plain", "")
            parts.append(f"OUTPUT:\n{data.get('text/html', shown) if ' at 0x' in shown else shown}")
    for attempt, cell in zip(result.tried, result.answer_cells, strict=False):
        parts.append(f"CHECK {attempt.exercise}, {attempt.kind}: {exercises.printed(cell).strip()}")
    parts += [
        f"UNCHECKED ANSWER: {exercises.printed(cell)}" for cell in result.answer_cells[len(result.tried) :]
    ]
    (folder / "notebook.txt").write_text("\n\n".join(parts), encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    parser.add_argument("--source", type=Path, help="take the cells from this jupytext file")
    parser.add_argument("--review", type=Path, help="write the text and figures to this folder, to read")
    arguments = parser.parse_args()
    os.environ.setdefault("OMP_NUM_THREADS", "1")

    notebook = jupytext.read(arguments.source or arguments.notebook)
    if arguments.notebook.resolve() == GLOSSARY:
        notebook.cells[-1].source = glossary.terms_cell()
    notebook = tidy(notebook, arguments.notebook)
    result = lesson_run.run(arguments.notebook, notebook)
    if not is_current(arguments.notebook, result.notebook):
        text = nbformat.writes(nbformat.from_dict(result.notebook))
        arguments.notebook.write_text(text + "\n", encoding="utf-8", newline="\n")
    if arguments.review:
        write_review(result, arguments.review)
    sys.exit("\n\n".join(result.faults()) or None)


if __name__ == "__main__":
    main()
