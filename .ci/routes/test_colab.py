"""The student's guide's line for Colab, run in a kernel with Colab's versions. Colab itself is not tested."""

import json
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from support import installs, lesson_run
from support.notebooks import LESSONS, ROOT, code_cells, execute, warnings_in

PINS = Path(__file__).with_name("colab.txt")
NUMERICAL = ("numpy", "pandas", "scipy", "matplotlib", "statsmodels", "numba", "pillow")


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    project = installs.copy_of_project(tmp_path_factory.mktemp("repository"))
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], [*author, "commit", "--message", "The course"]):
        installs.run("git", *words, cwd=project)
    return installs.line_of_manual("student.md", "%pip install").replace("ADDRESS", project.as_uri())


@pytest.fixture(scope="module")
def colab(tmp_path_factory, line):
    """While this lasts, the kernel `python3` is Colab's, and the line has been run in it."""
    folder = tmp_path_factory.mktemp("colab")
    environment = installs.conda(folder / "environment", "python=3.13", "pip")
    environment.install("--requirements", PINS)
    before = environment.versions()
    kernel = {"argv": [str(environment.python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]}
    (folder / "kernels/python3").mkdir(parents=True)
    (folder / "kernels/python3/kernel.json").write_text(json.dumps(kernel), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(folder))
        patch.delenv("MPLBACKEND", raising=False)
        # In one kernel, since the guide asks for no restart.
        cells = [line, "import garchlab\nprint(garchlab.__file__)"]
        done = execute(new_notebook(cells=list(map(new_code_cell, cells))))
        assert done.cells[1].outputs[0].text.startswith(str(environment.prefix))
        assert before.items() < environment.versions().items(), "The line replaced one of Colab's packages."
        yield environment


def test_a_plain_install_keeps_colabs_numerical_libraries(tmp_path):
    kept = [
        pin for pin in PINS.read_text(encoding="utf-8").splitlines() if pin.partition("==")[0] in NUMERICAL
    ]
    (tmp_path / "kept.txt").write_text("\n".join(kept), encoding="utf-8")
    options = ["--python-version", "3.13", "--constraints", tmp_path / "kept.txt"]
    chosen = installs.run(installs.UV, "pip", "compile", ROOT / "pyproject.toml", *options).split()
    assert len(kept) == len(NUMERICAL) and set(kept) <= set(chosen)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_cleanly_and_marks_every_answer_rightly(colab, path):
    faults = lesson_run.run(path, nbformat.read(path, as_version=4)).faults()
    assert not faults, "\n\n".join(faults)


def download(notebook, path):
    """In the format of a notebook begun on Colab: 4.0, which has no cell ids, with Colab's in the metadata."""
    notebook.nbformat_minor = 0
    notebook.metadata = {
        "colab": {"provenance": []},
        "kernelspec": {"name": "python3", "display_name": "Python 3"},
    }
    for cell in notebook.cells:
        cell.metadata.id = cell.pop("id")
    path.write_text(json.dumps(notebook), encoding="utf-8")


def test_a_problem_set_answered_there_passes_its_check_and_grades_in_full_here(colab, line, tmp_path):
    colab.run("garchlab", "start", tmp_path / "work", "--copy-only")
    notebook = execute(installs.answered(tmp_path / "work/assignments/ps3.ipynb", "s001"))
    assert warnings_in(notebook) == []
    notebook.cells.insert(0, new_code_cell(line))
    download(notebook, tmp_path / "ps3.ipynb")
    assert "nothing in it is blank" in colab.run("garchlab", "check", tmp_path / "ps3.ipynb")
    here = installs.Environment(Path(sys.prefix))
    assert installs.grade(here, tmp_path / "class", tmp_path / "ps3.ipynb", "s001") == 20


def test_the_team_work_runs_on_uploaded_prices_and_makes_its_report(colab, tmp_path):
    colab.run("python", "-c", "import garchlab as gl; gl.load('msft').to_csv('shares.csv')", cwd=tmp_path)
    notebook = installs.answered(ROOT / "lessons/assignments/teamwork.ipynb", "s001")
    (series,) = [cell for cell in code_cells(notebook) if '"msft"' in cell.source]
    series.source = series.source.replace('"msft"', '"shares.csv"')
    NotebookClient(notebook, kernel_name="python3", timeout=1200, iopub_timeout=300).execute(cwd=tmp_path)
    download(notebook, tmp_path / "teamwork.ipynb")
    colab.run("garchlab", "report", "teamwork.ipynb", cwd=tmp_path)
    assert "Large moves come in clusters" in next(tmp_path.glob("*.html")).read_text(encoding="utf-8")
