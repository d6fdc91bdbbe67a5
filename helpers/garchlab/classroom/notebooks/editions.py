"""Find out, away from a class folder, what a notebook looked like when it was handed out."""

import copy
from pathlib import Path

from nbformat import NotebookNode, v4
from nbgrader.utils import compute_checksum

from garchlab._locations import LESSONS
from garchlab._validation.messages import listing
from garchlab.classroom.notebooks.answered_notebook import Reading, closest_assignment
from garchlab.classroom.notebooks.cells import grade_id, is_answer, text
from garchlab.classroom.notebooks.template import notebooks_in, read_notebook


def find_master(path: Path, reading: Reading, solutions: Path) -> Path:
    """`solutions` may also be the folder of one assignment."""
    masters = {key: (solutions / key / f"{key}.ipynb", nb) for key, nb in notebooks_in(solutions).items()}
    single = solutions / f"{solutions.resolve().name}.ipynb"
    if single.is_file():
        masters[single.stem] = (single, read_notebook(single))
    if not masters:
        raise ValueError(
            f"There are no solutions, such as ps1/ps1.ipynb, in {solutions}. They are not installed with "
            "garchlab: name the folder `solutions` of a clone of its repository."
        )
    found = closest_assignment(reading.cells, {key: notebook for key, (_, notebook) in masters.items()})
    if found is None:
        raise ValueError(
            f"{path.name} was not made from any assignment in {solutions}: {listing([*masters])}."
        )
    return masters[found][0]


def template_without_master(path: Path, reading: Reading) -> NotebookNode:
    """The assignment as it ships, or, if an instructor has changed it, as this notebook shows it."""
    shipped = {file.stem: read_notebook(file) for file in sorted((LESSONS / "assignments").glob("*.ipynb"))}
    found = closest_assignment(reading.cells, shipped)
    if found is not None and _same_edition(reading, shipped[found]):
        return shipped[found]
    if not any(map(grade_id, reading.cells)):
        raise ValueError(
            f"{path.name} is not an assignment: it has no graded cells. Work in the notebook that was handed "
            "out, such as ps1.ipynb."
        )
    template, seen = v4.new_notebook(), set()
    for cell in copy.deepcopy(reading.cells):
        if grade_id(cell) in seen:
            continue
        if grade_id(cell):
            seen.add(grade_id(cell))
            cell.cell_type = cell.metadata.nbgrader.get("cell_type", cell.cell_type)
        if is_answer(cell) and not _is_untouched(cell):
            cell.source = ""
        template.cells.append(cell)
    return template


def _is_untouched(cell: NotebookNode) -> bool:
    try:
        return cell.metadata.nbgrader.checksum == compute_checksum(cell)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def listed_cells(reading: Reading) -> list[str]:
    listed = reading.metadata.get("garchlab")
    return [str(cell) for cell in listed.get("cells", [])] if isinstance(listed, dict) else []


def _same_edition(reading: Reading, shipped: NotebookNode) -> bool:
    texts = {grade_id(cell): text(cell) for cell in shipped.cells if grade_id(cell)}
    as_handed_out = filter(_is_untouched, reading.cells)
    return listed_cells(reading) in ([], list(texts)) and all(
        texts.get(grade_id(cell)) == text(cell) for cell in as_handed_out
    )
