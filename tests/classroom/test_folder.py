"""The class folder: its making, its format, its lock, and what a crash leaves."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from garchlab.classroom import class_setup
from garchlab.classroom.folder import ClassFolder, Settings, write_atomically
from support.classes import make_class, tiny_master, write_files


@pytest.fixture
def folder(tmp_path):
    return make_class(tmp_path)


def test_a_new_class_is_an_nbgrader_course_with_students_and_teams(folder):
    assert folder.assignments() == ["ps1", "teamwork"]
    assert list(folder.submitters("ps1")) == ["s001", "s002", "s003", "007"]
    teams = {team: [s.id for s in members] for team, members in folder.submitters("teamwork").items()}
    assert teams == {"team-a": ["s001", "s002"], "team-b": ["s003"], "007": ["007"]}
    with folder.gradebook() as gradebook:
        assert {s.id for s in gradebook.students} == {"s001", "s002", "s003", "007", "team-a", "team-b"}


def test_without_masters_the_error_asks_for_a_clone_and_nothing_is_made(tmp_path):
    write_files(tmp_path, {"roster.csv": "id\ns001\n"})
    with pytest.raises(ValueError, match=r"needs a clone.*--solutions"):
        class_setup.new_class(tmp_path / "class", tmp_path / "roster.csv", tmp_path / "solutions")
    assert not (tmp_path / "class").exists()


@pytest.mark.parametrize(
    ("place", "message"),
    [("class", "a class already"), ("masters", "already holds"), ("roster.csv", "a file"), ("a[1]", "path")],
)
def test_new_refuses_a_place_that_is_taken_or_unusable(folder, tmp_path, place, message):
    with pytest.raises(ValueError, match=message):
        class_setup.new_class(tmp_path / place, tmp_path / "roster.csv", tmp_path / "masters")
    assert len(folder.students()) == 4


def test_a_crash_in_new_leaves_no_class_and_new_can_be_run_again(tmp_path, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(ClassFolder, "save_students", lambda *_: 1 / 0)
        make_class(tmp_path)
    with pytest.raises(ValueError, match="not a class folder"):
        ClassFolder.open(tmp_path / "class")
    assert len(make_class(tmp_path).students()) == 4


def test_format_1_opens(tmp_path):
    """Every later release must pass this test as it stands."""
    write_files(
        tmp_path,
        {
            "class.toml": 'format = 1\nclaim_rule = "series"\nteam_assignments = ["teamwork"]\ncap = 21.5\n',
            "roster.json": '[{"id": "007", "name": "N", "email": "", "team": "Group 2", "canvas_id": "9"}]',
        },
    )
    folder = ClassFolder.open(tmp_path)
    assert folder.settings() == Settings(claim_rule="series", cap=21.5, extra_from=13)
    assert list(folder.submitters("teamwork")) == ["group-2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "Upgrade garchlab"),
        ("cap = 20", "`format = 1` is missing"),
        ("format = 1\ncaps = 20", "Did you mean 'cap'"),
        ("format = 1\ncap = 'twenty'", "number of points"),
        ("format = 1\nclaim_rule = 'pairs'", "Did you mean 'pair'"),
        ("format = 1\nteam_assignments = 'teamwork'", "must be a list"),
        ("format = 1\ncap = 19,5", "line 2"),
    ],
)
def test_bad_settings_name_the_file_and_the_fix(tmp_path, text, message):
    write_files(tmp_path, {"class.toml": text})
    with pytest.raises(ValueError, match=rf"class\.toml: .*{message}"):
        ClassFolder.open(tmp_path)


def test_a_damaged_or_missing_gradebook_is_not_taken_for_an_empty_one(folder):
    write_files(folder.root, {"gradebook.db": "not a database " * 100})
    with pytest.raises(ValueError, match="cannot be opened"):
        folder.gradebook()
    (folder.root / "gradebook.db").unlink()
    with pytest.raises(ValueError, match="is missing"):
        folder.gradebook()


def test_a_class_can_be_moved(folder, tmp_path):
    moved = ClassFolder.open(shutil.move(folder.root, tmp_path / "autumn term"))
    assert Path(moved.config().CourseDirectory.root) == moved.root
    with moved.gradebook() as gradebook:
        assert gradebook.find_student("s001").email == "s001@example.org"


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "roster.json"
    write_atomically(path, "old")
    monkeypatch.setattr("os.fsync", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_atomically(path, "new")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"roster.json": b"old"}


@pytest.mark.parametrize(("renames_done", "present"), [(0, "old"), (1, "new"), (2, "new")])
def test_a_crash_in_a_swap_loses_neither_hand_in(tmp_path, monkeypatch, renames_done, present):
    write_files(tmp_path, {"class.toml": "format = 1", "submitted/s001/ps1/a": "old"})
    folder, rename, allowed = ClassFolder.open(tmp_path), Path.rename, iter(range(renames_done))

    def failing(path, target):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        return rename(path, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt), folder.scratch() as scratch:
        patch.setattr(Path, "rename", failing)
        new = write_files(scratch / "new", {"a": "new"})
        folder.replace_folder(new, folder.submitted("s001", "ps1"), folder.next_earlier("s001", "ps1"))
    ClassFolder.open(tmp_path)
    assert (folder.submitted("s001", "ps1") / "a").read_bytes() == present.encode()
    kept = [(place / "a").read_bytes() for place in folder.earlier("s001", "ps1")]
    assert kept == ([b"old"] if present == "new" else [])


def test_the_lock_keeps_out_another_process_and_dies_with_its_own(tmp_path):
    tiny_master(tmp_path / "source")
    folder = ClassFolder.open(write_files(tmp_path, {"class.toml": "format = 1"}))
    code = (
        "import sys; from garchlab.classroom.folder import ClassFolder\n"
        "with ClassFolder.open(sys.argv[1]).lock(): print('held', flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, tmp_path], **pipes) as holder:
        try:
            assert holder.stdout.readline().strip() == b"held"
            with pytest.raises(ValueError, match="Another garchlab command"), folder.lock():
                pass
        finally:
            holder.kill()
    with folder.lock(), folder.scratch() as scratch, folder.lock():
        assert scratch.is_dir()


@pytest.mark.parametrize("name", ["risk [2026]", "risk%20class"])
def test_a_class_moved_to_where_nbgrader_cannot_work_is_refused(folder, tmp_path, name):
    moved = folder.root.rename(tmp_path / name)
    with pytest.raises(ValueError, match="nbgrader cannot work"):
        ClassFolder.open(moved)
    with ClassFolder.open(moved.rename(tmp_path / "Época #2 (100%)")).gradebook() as gradebook:
        assert len(gradebook.students) == 6


@pytest.mark.parametrize("wrong", ["clas", "class/source/ps1", "."])
def test_a_near_miss_of_the_class_folder_names_it(folder, tmp_path, wrong):
    with pytest.raises(ValueError, match="not a class folder") as refusal:
        ClassFolder.open(tmp_path / wrong)
    assert str(refusal.value).endswith(f"Did you mean {folder.root}?")


def test_a_file_that_another_program_holds_is_named_and_kept(tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Access is denied")

    write_files(tmp_path, {"marks.xlsx": "old"})
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(ValueError, match=r"marks\.xlsx cannot be written\. Close"):
        write_atomically(tmp_path / "marks.xlsx", "new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
