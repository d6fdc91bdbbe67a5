"""What a submission can reach, with bubblewrap and without."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from garchlab._locations import DATASETS
from garchlab.classroom.grading.batch import grade_assignment
from garchlab.classroom.running import sandbox
from support.classes import write_files
from support.grading import FULL, Paper, hand_in, make_course, score

PROBE = """
import json, socket
reached = [name for name, path in {paths!r}.items() if os.path.exists(path)]
try:
    socket.create_connection(("127.0.0.1", {port}), timeout=30).close()
    reached.append("network")
except OSError:
    pass
reached += ["variable"] * ("A_PRIVATE_VARIABLE" in os.environ)
place = os.getcwd().split(os.sep)[-3:]
print(json.dumps([reached, place, os.environ["NBGRADER_EXECUTION"], os.environ["OPENBLAS_NUM_THREADS"]]))
"""


@pytest.fixture(scope="module")
def bubblewrap():
    """Asked directly, so that a fault in our own options fails these tests and does not skip them."""
    trial = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "--proc", "/proc", "true"]
    if not shutil.which("bwrap") or subprocess.run(trial, capture_output=True).returncode:
        pytest.skip("bubblewrap cannot run here")


def run_inside(box, scratch, code):
    command, environment = box.prepare(scratch, scratch)
    done = subprocess.run(
        [*command, sys.executable, "-P", "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("isolate", [True, False])
def test_only_an_isolated_submission_is_kept_from_secrets_and_network(
    bubblewrap, tmp_path, monkeypatch, capsys, isolate
):
    folder = make_course(tmp_path, ["s001", "s002"])
    hand_in(folder, "s002", Paper(folder.released("quiz")))
    monkeypatch.setenv("A_PRIVATE_VARIABLE", "1")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    secrets = {
        "master": folder.master("quiz"),
        "gradebook": folder.root / "gradebook.db",
        "classmate": folder.submitted("s002", "quiz"),
        "solutions": DATASETS.parent / "solutions" / "ps1",
    }
    with socket.create_server(("127.0.0.1", 0)) as server:
        probe = PROBE.format(
            paths={name: str(path) for name, path in secrets.items()}, port=server.getsockname()[1]
        )
        hand_in(folder, "s001", Paper(folder.released("quiz")).add("q3-test", probe))
        grade_assignment(folder, "quiz", students=["s001"], isolate=isolate, progress=False)

    cells = nbformat.read(folder.autograded("s001", "quiz") / "quiz.ipynb", as_version=4).cells
    reached, *setting = json.loads(next(cell for cell in cells if "reached" in cell.source).outputs[0].text)
    assert reached == ([] if isolate else [*secrets, "network", "variable"])
    assert setting == [["autograded", "s001", "quiz"], "autograde", "1"]
    assert score(folder, "s001") == FULL
    assert capsys.readouterr().err.count("runs with your rights") == (0 if isolate else 1)


def test_a_class_inside_the_environment_is_hidden_and_an_environment_inside_a_class_is_not(
    bubblewrap, tmp_path, monkeypatch
):
    write_files(
        tmp_path,
        dict.fromkeys(["lib/shown.py", "lib/class/gradebook.db", "lib/class/venv/inner.py", "work/x"], ""),
    )
    library = tmp_path / "lib"
    monkeypatch.setenv("PYTHONPATH", f"{library}:{library / 'class' / 'venv'}")
    code = f"import shown, inner, os; print(os.listdir({str(library / 'class')!r}), os.access(shown.__file__, os.W_OK))"
    assert run_inside(sandbox.find_sandbox([library / "class"]), tmp_path / "work", code) == "['venv'] False"


def test_numbas_cache_is_usable_and_cannot_be_spoilt(bubblewrap, tmp_path, monkeypatch):
    module = "import numba\n\n@numba.njit(cache=True)\ndef one():\n    return 1\n"
    write_files(tmp_path, {"lib/compiled.py": module, "work/x": ""})
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "lib"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    subprocess.run([sys.executable, "-c", "import compiled; compiled.one()"], check=True)
    box = sandbox.find_sandbox([])
    monkeypatch.setattr(sandbox, "_PACKAGE", tmp_path / "lib")
    index = next((tmp_path / "lib").rglob("*.nbi"))
    code = f"import compiled, os; compiled.one(); print(len(compiled.one.stats.cache_hits)); os.remove({str(index)!r})"
    assert run_inside(box, tmp_path / "work", code) == "1"
    assert index.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="bubblewrap is for Linux")
def test_a_bubblewrap_that_is_missing_or_refused_is_reported(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "bubblewrap is not installed" in sandbox.find_sandbox([]).warning
    program = Path(tmp_path, "bwrap")
    program.write_text(
        "#!/bin/sh\necho 'bwrap: No permissions to create new namespace' >&2\nexit 1\n", encoding="utf-8"
    )
    program.chmod(0o755)
    refused = sandbox.find_sandbox([])
    assert "installed but cannot run (bwrap: No permissions" in refused.warning
    assert refused.prepare(tmp_path, tmp_path)[0] == []
