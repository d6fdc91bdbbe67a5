import shutil
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from garchlab._launch import FIRST_LESSON, copy_course, jupyterlab_arguments, open_jupyterlab
from garchlab.cli.start_command import _find_folder
from support import jupyterlab
from support.notebooks import ROOT

pytestmark = pytest.mark.slow


def test_only_missing_notebooks_are_added(tmp_path):
    copy_course(tmp_path)
    (tmp_path / FIRST_LESSON).write_text("my answers", encoding="utf-8")
    (tmp_path / "assignments" / "ps1.ipynb").unlink()
    assert copy_course(tmp_path) == [Path("assignments/ps1.ipynb")]
    assert (tmp_path / FIRST_LESSON).read_text(encoding="utf-8") == "my answers"


def test_a_file_in_place_of_the_folder_is_explained_without_a_traceback(tmp_path):
    (tmp_path / "work").write_text("notes", encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "garchlab", "start"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "a file is in the way" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("words", "folder", "options"),
    [
        ("--no-browser", "work", "--no-browser"),
        ("--port 8890", "work", "--port 8890"),
        ("--no-browser mine", "mine", "--no-browser"),
        ("--port 8890 mine --no-browser", "mine", "--port 8890 --no-browser"),
        ("--port=8890 mine", "mine", "--port=8890"),
    ],
)
def test_options_may_come_before_the_folder(words, folder, options):
    assert _find_folder(words.split()) == (folder, options.split())


def test_the_users_option_replaces_our_default(tmp_path):
    assert "--ServerApp.ip=localhost" in jupyterlab_arguments(tmp_path, "/lab", [])
    assert "--ServerApp.ip=localhost" not in jupyterlab_arguments(tmp_path, "/lab", ["--ip", "127.0.0.1"])


def test_jupyterlabs_terminal_finds_the_command_without_an_activated_environment(tmp_path, monkeypatch):
    found = []
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "jupyterlab.labapp.LabApp.launch_instance", lambda _: found.append(shutil.which("garchlab"))
    )
    open_jupyterlab(tmp_path)
    assert Path(found[0]).stem == "garchlab"


@pytest.fixture(scope="module")
def unpacked_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "installed")
    return folder / "installed"


def test_the_wheel_holds_the_data_and_no_solutions(unpacked_wheel):
    assert (unpacked_wheel / "garchlab/course/datasets/catalogue.csv").is_file()
    notebooks = list(unpacked_wheel.rglob("*.ipynb"))
    assert notebooks
    for notebook in notebooks:
        text = notebook.read_text(encoding="utf-8")
        assert not any(mark in text for mark in ("BEGIN SOLUTION", "BEGIN HIDDEN", "BEGIN MARK SCHEME")), (
            notebook
        )


def test_start_from_the_wheel_opens_lesson_00_behind_a_token(unpacked_wheel, tmp_path):
    marker = unpacked_wheel / "garchlab/course/lessons/only-in-the-wheel.ipynb"
    marker.write_text("{}", encoding="utf-8")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with jupyterlab.started(tmp_path, environment={"PYTHONPATH": str(unpacked_wheel)}) as server:
        assert f"/lab/tree/{FIRST_LESSON}?token=" in server.printed_url
        assert (tmp_path / "course" / marker.name).exists()
        address = f"{server.base}/api/contents/{FIRST_LESSON}"
        assert direct.open(f"{address}?token={server.token}").status == 200
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(address)
