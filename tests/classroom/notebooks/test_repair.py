"""Reading and repairing a notebook, without running it."""

import json

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from garchlab._locations import LESSONS
from garchlab.classroom.notebooks.answered_notebook import CannotGrade, choose_notebook
from garchlab.classroom.notebooks.cells import grade_id, is_answer
from support.classes import write_files
from support.grading import RIGHT, Paper, make_course

GRADED = ["setup", "q1-answer", "q1-test", "q2-answer", "q2-test", "q3-answer", "q3-test", "q3-text"]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("repair"), ["s001"]).released("quiz")


@pytest.fixture(scope="module")
def choose(released, tmp_path_factory):
    template = nbformat.read(released, as_version=4)

    def choose(files):
        files = files if isinstance(files, dict) else {"quiz.ipynb": files}
        files = {
            name: content if isinstance(content, bytes) else str(content) for name, content in files.items()
        }
        return choose_notebook(write_files(tmp_path_factory.mktemp("hand-in"), files), "quiz", template, {})

    return choose


def sources(choice):
    return {grade_id(cell): cell.source for cell in choice.repaired.notebook.cells if grade_id(cell)}


def answers(choice):
    return {name: source for name, source in sources(choice).items() if name in RIGHT}


def code(choice):
    return [
        grade_id(cell) or cell.source for cell in choice.repaired.notebook.cells if cell.cell_type == "code"
    ]


@given(
    deleted=st.sets(st.sampled_from(GRADED)),
    pasted=st.sets(st.sampled_from(GRADED)),
    shuffle=st.randoms(use_true_random=False),
    stripped=st.booleans(),
)
def test_whatever_is_deleted_pasted_or_moved_the_answers_left_are_kept(
    released, choose, deleted, pasted, shuffle, stripped
):
    paper = Paper(released)
    if stripped:
        paper.strip()
    else:
        for name in sorted(pasted - deleted):
            paper.paste(name, "end")
    shuffle.shuffle(paper.delete(*deleted).notebook.cells)
    choice = choose(paper)
    assert [grade_id(cell) for cell in choice.repaired.notebook.cells if grade_id(cell)] == GRADED
    assert all(sources(choice)[name] == RIGHT[name] for name in set(RIGHT) - deleted)
    assert set(choice.repaired.blank) == deleted & set(RIGHT)
    nbformat.validate(choice.repaired.notebook)


@given(st.floats(0, 1))
def test_a_file_cut_anywhere_gives_its_whole_answers_or_a_reason(released, choose, share):
    whole = str(Paper(released))
    cut = whole[: int(share * len(whole))]
    try:
        choice = choose(cut)
    except CannotGrade:
        assert "q1-test" not in cut.partition('"nbformat"')[0].partition('"garchlab"')[0]
    else:
        kept = {name for name in RIGHT if name not in choice.repaired.blank}
        assert kept and all(sources(choice)[name] == RIGHT[name] for name in kept)


def test_an_untouched_structure_draws_no_remark(released, choose):
    choice = choose(Paper(released).add("q1-answer", "print(1)"))
    assert (choice.notes, answers(choice)) == ([], RIGHT)
    assert code(choice)[2:5] == ["q1-answer", "print(1)", "q1-test"]


def test_without_ids_answers_are_found_among_added_cells(released, choose):
    paper = Paper(released).add("q1-prompt", "import math").add("q1-answer", "print(volatility)")
    assert answers(choose(paper.write("student-id", 'STUDENT_ID = "s001"').strip(ids=True))) == RIGHT


def test_ids_that_were_numbered_afresh_are_not_trusted(released, choose):
    paper = Paper(released).strip()
    cells = paper.notebook.cells
    for cell, other in zip(cells, [cell.id for cell in cells[1:] + cells[:1]], strict=True):
        cell.id = other
    assert answers(choose(paper)) == RIGHT


def test_a_blank_copy_does_not_undo_the_answer_and_an_answered_copy_wins(released, choose):
    stub = Paper(released, {}).cell("q1-answer").source
    after = choose(Paper(released).paste("q1-answer", "q1-answer", stub))
    instead = choose(Paper(released).paste("q1-answer", "end").write("q1-answer", stub))
    assert answers(after) == answers(instead) == RIGHT
    assert code(after) == code(instead) == code(choose(Paper(released)))


def test_a_split_answer_runs_whole_and_before_its_test(released, choose):
    paper = (
        Paper(released).write("q1-answer", "v = 9").paste("q1-answer", "q1-answer", "volatility = v ** 0.5")
    )
    assert code(choose(paper.delete("q1-test")))[2:5] == ["q1-answer", "volatility = v ** 0.5", "q1-test"]


def test_text_under_a_written_answer_is_part_of_it(released, choose):
    paper = Paper(released).write("q3-text", "YOUR ANSWER HERE").add("q3-text", "Mine.", new_markdown_cell)
    choice = choose(paper.paste("q3-text", "end", "And more."))
    assert (sources(choice)["q3-text"], choice.repaired.blank) == ("Mine.\n\nAnd more.", [])


def test_edits_to_a_test_or_its_points_are_undone(released, choose):
    paper = Paper(released).write("q1-test", "pass")
    paper.cell("q1-test").metadata.nbgrader.update(points=100, solution=True, locked=False)
    restored = next(cell for cell in choose(paper).repaired.notebook.cells if cell.id == "q1-test")
    assert restored == Paper(released).cell("q1-test")


@pytest.mark.parametrize("name", ["quiz.ipynb.txt", "quiz.json", "QUIZ.IPYNB"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_saved_by_a_browser_or_notepad_is_read(released, choose, name, encoding):
    assert answers(choose({name: str(Paper(released)).encode(encoding)})) == RIGHT


def test_a_notebook_in_a_subfolder_is_found_and_an_editors_checkpoint_is_not(released, choose):
    files = {
        "work/quiz.ipynb": Paper(released).delete("end"),
        ".ipynb_checkpoints/quiz.ipynb": Paper(released),
    }
    assert choose(files).notes == ["Graded work/quiz.ipynb."]


def test_damage_in_the_middle_loses_one_cell(released, choose):
    choice = choose(str(Paper(released)).replace('"def double', '<<<<<<< HEAD\n"def double'))
    assert choice.repaired.blank == ["q2-answer"]


def test_a_blank_notebook_beside_an_unreadable_one_is_not_a_zero(released, choose):
    with pytest.raises(CannotGrade, match=r"mine\.ipynb is empty.*quiz\.ipynb has no answers"):
        choose({"quiz.ipynb": Paper(released, {}), "mine.ipynb": ""})


@pytest.mark.parametrize(
    "content",
    [
        "[]",
        "null",
        '{"cells": 3}',
        '{"cells": [1, {"source": null}]}',
        "<html>",
        b"\xff\xd8\xff",
        "[" * 100_000,
        json.dumps(new_notebook(cells=[new_code_cell("import os")])),
    ],
    ids=range(8),
)
def test_what_is_not_the_assignment_is_refused_with_its_name(choose, content):
    with pytest.raises(CannotGrade, match=r"quiz\.ipynb"):
        choose(content)


@pytest.mark.parametrize("name", ["ps1", "ps2", "ps3", "ps4", "teamwork"])
def test_a_real_assignment_is_recognized_and_recovered_from_its_text_alone(name, tmp_path):
    shipped = {
        path.stem: nbformat.read(path, as_version=4) for path in (LESSONS / "assignments").glob("*.ipynb")
    }
    template, paper = shipped.pop(name), Paper(LESSONS / "assignments" / f"{name}.ipynb", {})
    given = {}
    for cell in filter(is_answer, paper.notebook.cells):
        cell.source = given[grade_id(cell)] = f"mine = {len(given)}"
    for edit in (str, lambda paper: str(paper.strip(ids=True))):
        write_files(tmp_path, {f"{name}.ipynb": edit(paper)})
        assert given.items() <= sources(choose_notebook(tmp_path, name, template, shipped)).items()
        for other, wanted in shipped.items():
            with pytest.raises(CannotGrade, match=f"is the notebook of {name}"):
                choose_notebook(tmp_path, other, wanted, {name: template})


PROSE = "The worst day was in October 2008, when the price fell by nine percent."


@pytest.mark.parametrize(
    "misplace",
    [
        lambda paper: paper.write("q3-why", f"Explain why.\n\n{PROSE}"),
        lambda paper: paper.add("q3-why", PROSE, new_markdown_cell),
        lambda paper: paper.add("q3-why", PROSE),
        lambda paper: paper.add("q3-text", f"# {PROSE}"),
    ],
)
def test_an_answer_beside_its_empty_box_reaches_the_marker(released, choose, misplace):
    choice = choose(misplace(Paper(released).write("q3-text", "YOUR ANSWER HERE")))
    assert (sources(choice)["q3-text"], choice.repaired.blank) == (PROSE, [])
    assert choice.notes == ["Text beside an empty box was taken as its answer: q3-text."]
    assert answers(choose(misplace(Paper(released)))) == RIGHT


@pytest.mark.parametrize("source", [f"# {PROSE}\nworst = 1", "# print(days)", f"%time x = 1  # {PROSE}"])
def test_code_beside_an_empty_box_is_no_answer(released, choose, source):
    choice = choose(Paper(released).write("q3-text", "").add("q3-text", source))
    assert choice.repaired.blank == ["q3-text"] and source in code(choice)
