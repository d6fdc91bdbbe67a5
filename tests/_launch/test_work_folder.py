"""Corrections reach a student's folder, and nothing that the student wrote is lost."""

import tarfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from garchlab._launch import work_folder
from garchlab._launch.work_folder import RECORD, Changes, copy_course
from support.notebooks import ROOT

LESSON, UPDATED = Path("06-garch.ipynb"), Path("06-garch-updated.ipynb")


@pytest.fixture
def ship(tmp_path, monkeypatch):
    """Install an edition of a course with one notebook, and return that notebook's bytes."""
    course = tmp_path / "course"
    monkeypatch.setattr(work_folder, "LESSONS", course)

    def install(text, printed="1", name=LESSON):
        code = new_code_cell("answer = ...", id="b", outputs=[new_output("stream", text=printed)])
        (course / name).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(new_notebook(cells=[new_markdown_cell(text, id="a"), code]), course / name)
        return (course / name).read_bytes()

    return install


@pytest.fixture
def work(tmp_path, ship):
    ship("First edition")
    assert copy_course(tmp_path / "work") == Changes(added=[LESSON])
    return tmp_path / "work"


def edit(path, change):
    notebook = nbformat.read(path, as_version=4)
    change(notebook)
    path.write_bytes(nbformat.writes(notebook).replace("\n", "\r\n").encode())
    return path.read_bytes()


def run(notebook):
    notebook.metadata.language_info = {"name": "python", "version": "3.12.1"}
    notebook.cells[1].update(execution_count=7, outputs=[], metadata={"trusted": True, "tags": []})
    notebook.cells.append(new_code_cell(""))


def answer(notebook):
    notebook.cells[1].source = "answer = 42"


@pytest.mark.parametrize("use", [None, lambda notebook: None, run], ids=["unopened", "saved", "run"])
def test_a_notebook_without_edits_is_brought_up_to_date(work, ship, use):
    if use:
        edit(work / LESSON, use)
    new = ship("Second edition")
    assert copy_course(work) == Changes(updated=[LESSON])
    assert (work / LESSON).read_bytes() == new
    assert copy_course(work) == Changes()


@pytest.mark.parametrize(
    "change",
    [
        answer,
        lambda notebook: notebook.cells.append(new_markdown_cell("A note")),
        lambda notebook: notebook.cells.pop(),
        lambda notebook: notebook.cells.reverse(),
        lambda notebook: notebook.cells[0].update(cell_type="raw"),
        lambda notebook: notebook.cells[0].update(attachments={"a.png": {"image/png": "AAAA"}}),
        lambda notebook: notebook.cells[0].metadata.update(tags=["revise"]),
    ],
)
def test_an_edited_notebook_stays_and_the_new_edition_goes_beside_it_once(work, ship, change):
    own = edit(work / LESSON, change)
    assert copy_course(work) == Changes()
    new = ship("Second edition")
    assert copy_course(work) == Changes(beside={LESSON: UPDATED})
    assert (work / UPDATED).read_bytes() == new
    (work / UPDATED).unlink()
    assert copy_course(work) == Changes()
    assert (work / LESSON).read_bytes() == own


def test_the_copy_beside_it_is_renewed_until_the_student_works_in_that_too(work, ship):
    edit(work / LESSON, answer)
    for text in ("Second edition", "Third edition"):
        new = ship(text)
        assert copy_course(work).beside == {LESSON: UPDATED}
        assert (work / UPDATED).read_bytes() == new
    own = edit(work / UPDATED, answer)
    ship("Fourth edition")
    assert copy_course(work).beside == {LESSON: Path("06-garch-updated-2.ipynb")}
    assert (work / UPDATED).read_bytes() == own


def test_new_outputs_replace_the_shipped_ones_and_not_the_students(work, ship):
    ship("First edition", printed="2")
    assert copy_course(work) == Changes(updated=[LESSON])
    own = edit(work / LESSON, run)
    ship("First edition", printed="3")
    assert copy_course(work) == Changes()
    assert (work / LESSON).read_bytes() == own


@pytest.mark.parametrize("content", [b"", b"my answers", b"[]", b'{"cells": [1]}', b"\xff\xfe\x00"])
def test_a_damaged_notebook_or_record_costs_no_file(work, ship, content):
    (work / LESSON).write_bytes(content)
    (work / RECORD).write_bytes(content)
    ship("Second edition")
    assert copy_course(work) == Changes(beside={LESSON: UPDATED})
    assert (work / LESSON).read_bytes() == content


def test_a_notebook_that_cannot_be_replaced_gets_the_new_edition_beside_it(work, ship, monkeypatch):
    def refuse(self, target):
        raise PermissionError(target)

    ship("Second edition")
    monkeypatch.setattr(Path, "replace", refuse)
    assert copy_course(work) == Changes(beside={LESSON: UPDATED})
    assert {path.name for path in work.iterdir()} == {RECORD, LESSON.name, UPDATED.name}


@pytest.mark.parametrize("is_answered", [False, True])
def test_a_folder_from_the_first_release_has_no_record_and_is_updated_too(tmp_path, ship, is_answered):
    name = Path("assignments/ps1.ipynb")
    (tmp_path / "work/assignments").mkdir(parents=True)
    with tarfile.open(ROOT / "tests/released/efa3373/class.tar.xz") as archive:
        (tmp_path / "work" / name).write_bytes(archive.extractfile("class/release/ps1/ps1.ipynb").read())
    old = edit(tmp_path / "work" / name, answer if is_answered else lambda notebook: None)
    new = ship("Second edition", name=name)
    changes = copy_course(tmp_path / "work")
    assert changes.beside == ({name: name.with_stem("ps1-updated")} if is_answered else {})
    assert (tmp_path / "work" / name).read_bytes() == (old if is_answered else new)
