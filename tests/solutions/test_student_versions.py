"""The notebooks in lessons/assignments/ are what nbgrader makes of the masters, and hold nothing secret."""

import re
import runpy

import nbformat
import pytest

from support.masters import ROOT, read_master

GENERATE = runpy.run_path(str(ROOT / "solutions" / "generate.py"))
NAMES = GENERATE["names"]()
SECRET = re.compile(r"BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME).*?END \1", re.DOTALL)


def stored(name):
    return (ROOT / "lessons" / "assignments" / f"{name}.ipynb").read_text(encoding="utf-8")


def test_each_master_is_alone_in_its_folder_and_has_a_student_version():
    assert sorted(path.stem for path in (ROOT / "lessons" / "assignments").glob("*.ipynb")) == NAMES
    for name in NAMES:
        assert [path.name for path in (ROOT / "solutions" / name).glob("[!.]*")] == [f"{name}.ipynb"]


@pytest.mark.parametrize("name", NAMES)
def test_student_version_is_in_step(name):
    assert stored(name) == GENERATE["student_version"](name), "Run python solutions/generate.py"


@pytest.mark.parametrize("name", NAMES)
def test_student_version_holds_no_solution_hidden_test_or_rubric(name):
    master = "\n".join(cell.source for cell in read_master(name).cells)
    public = SECRET.sub("", master)
    secret = {line.strip() for region in SECRET.finditer(master) for line in region[0].splitlines()}
    secret = {line for line in secret if line not in public}
    assert len(secret) > 100
    student = nbformat.reads(stored(name), as_version=4)
    text = "\n".join(cell.source for cell in student.cells)
    assert not [line for line in secret if line in text]
    assert not re.search(r"mistakes=|Model answer|MARK SCHEME|HIDDEN TESTS", text)
    assert not any(cell.get("outputs") for cell in student.cells)


def test_an_unknown_name_is_refused():
    with pytest.raises(SystemExit, match="no master named 'ps9'"):
        GENERATE["main"](["ps9"])
