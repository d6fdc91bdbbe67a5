import shutil
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from playwright.sync_api import expect

from garchlab._launch.lab_server import jupyterlab_arguments, open_jupyterlab
from garchlab._launch.work_folder import FIRST_LESSON, RECORD
from garchlab.cli.start_command import _find_folder
from support import jupyterlab
from support.notebooks import ROOT

pytestmark = pytest.mark.slow


def start(folder, *words):
    command = [sys.executable, "-m", "garchlab", "start", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)


def test_copy_only_ends_by_itself_and_says_where_the_new_version_is(tmp_path):
    assert "Added" in start(tmp_path, "--copy-only", "--no-assignments").stdout
    assert not (tmp_path / "work/assignments").exists()
    (tmp_path / "work" / FIRST_LESSON).write_text("my answers", encoding="utf-8")
    (tmp_path / "work" / RECORD).write_text(f'{{"{FIRST_LESSON}": ["an earlier edition"]}}', encoding="utf-8")
    printed = start(tmp_path, "work", "--copy-only").stdout
    assert f"{FIRST_LESSON}: the new version is 00-first-var-updated.ipynb" in printed
    assert (tmp_path / "work" / FIRST_LESSON).read_text(encoding="utf-8") == "my answers"
    assert (tmp_path / "work/assignments/ps1.ipynb").is_file()
    assert start(tmp_path, "--copy-only").stdout == "work has the whole course already.\n"


@pytest.mark.parametrize(
    ("words", "cause"), [([], "a file is in the way"), (["--copy-only", "--port", "1"], "no use for --port")]
)
def test_bad_input_is_explained_without_a_traceback(tmp_path, words, cause):
    (tmp_path / "work").write_text("notes", encoding="utf-8")
    done = start(tmp_path, *words)
    assert done.returncode == 1
    assert cause in done.stderr and "Traceback" not in done.stderr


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
    open_jupyterlab(tmp_path, "/lab")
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


@pytest.mark.browser
def test_a_student_sees_lesson_00_and_no_news_or_instructors_tools(page, tmp_path):
    own = tmp_path / "config/labconfig/page_config.json"
    own.parent.mkdir(parents=True)
    own.write_text('{"disabledExtensions": {"@jupyterlab/toc-extension": true}}', encoding="utf-8")
    before = own.read_bytes()
    with jupyterlab.started(tmp_path) as server:
        page.goto(server.printed_url)
        expect(page.locator(".jp-Notebook h1")).to_contain_text("00", timeout=180_000)
        plugins = page.evaluate("window.jupyterapp.listPlugins()")
        assert "@jupyterlab/notebook-extension:tracker" in plugins
        assert [name for name in plugins if "nbgrader" in name or "announcements" in name] == []
        assert not {"Nbgrader", "Validate"} & set(page.locator("body").inner_text().split())
    # The student's own settings still count, and are as they were.
    assert not [name for name in plugins if name.startswith("@jupyterlab/toc-extension")]
    assert list(own.parents[1].rglob("*.json")) == [own] and own.read_bytes() == before
