"""environment.yml solves, and the environment runs a lesson in JupyterLab and grades a hand-in."""

import nbformat
import pytest
from playwright.sync_api import expect

from support import chromium, installs, jupyterlab
from support.notebooks import ROOT


@pytest.fixture(scope="module")
def conda(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conda")
    project = installs.copy_of_project(folder / "project")
    return installs.conda(folder / "environment", "--file", project / "environment.yml")


def test_pip_replaces_nothing_that_conda_installed(conda):
    by_pip = {
        path.parent.name.partition("-")[0]
        for path in conda.prefix.glob("lib/python3.*/site-packages/*.dist-info/INSTALLER")
        if path.read_text(encoding="utf-8").strip() in ("pip", "uv")
    }
    assert "arch" in by_pip and not by_pip & {"numpy", "scipy", "pandas", "numba", "jupyterlab", "nbgrader"}


def test_lesson_00_runs_in_jupyterlab(conda, tmp_path):
    command = [conda.prefix / "bin" / "garchlab"]
    with chromium.open_page() as page, jupyterlab.started(tmp_path, command, conda.variables) as server:
        jupyterlab.open_notebook(page, server, "00-first-var.ipynb")
        jupyterlab.run_all(page)
        expect(page.locator(".widget-html img")).to_be_attached(timeout=120_000)
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts() == []
        assert page.locator(".jp-CodeCell .jp-InputPrompt").last.text_content().strip("[]: ").isdigit()


def test_a_right_hand_in_earns_every_machine_mark(conda, tmp_path):
    nbformat.write(installs.answered(ROOT / "lessons/assignments/ps2.ipynb", "s001"), tmp_path / "ps2.ipynb")
    assert installs.grade(conda, tmp_path / "class", tmp_path / "ps2.ipynb", "s001") == 20
