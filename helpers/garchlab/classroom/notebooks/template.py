"""The assignment as students got it, with its hidden tests put back."""

from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.preprocessors import ClearHiddenTests, ClearMarkScheme, ClearOutput, ClearSolutions
from traitlets.config import Config

from garchlab.classroom.nbgrader_config import configure
from garchlab.classroom.notebooks.cells import grade_id, is_test


def read_notebook(path: Path) -> NotebookNode:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a notebook that can be read: {error}") from None


def notebooks_in(folder: Path) -> dict[str, NotebookNode]:
    """The readable <name>/<name>.ipynb of a source or release folder, by name."""
    found = {}
    for path in sorted(folder.glob("*/*.ipynb")):
        if path.stem == path.parent.name:
            try:
                found[path.stem] = read_notebook(path)
            except ValueError:
                continue  # A master that is being edited must not hold up another assignment.
    return found


def put_tests_back(notebook: NotebookNode, tests: Mapping[str, str]) -> None:
    for cell in filter(is_test, notebook.cells):
        cell.source = tests[grade_id(cell)]


def split_master(path: Path) -> tuple[NotebookNode, dict[str, str]]:
    """The students' version of a master and its whole tests, where there is no gradebook to ask."""
    notebook, config = read_notebook(path), Config()
    configure(config)
    tests = {grade_id(cell): cell.source for cell in notebook.cells if is_test(cell)}
    try:
        for step in (ClearSolutions, ClearMarkScheme, ClearOutput, ClearHiddenTests):
            notebook, _ = step(config=config).preprocess(notebook, {})
    except RuntimeError as error:
        raise ValueError(f"nbgrader cannot use the master {path}: {error}") from None
    return notebook, tests
