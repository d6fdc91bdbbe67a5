"""The progress bar, interrupts, and the cache of compiled code."""

import importlib.util
import io
import os
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel
from numba.core import caching

import garchlab as gl
from garchlab._compiling import compile_cached, fingerprint
from garchlab._display import progress
from garchlab._refitting import compiled_fits, kernel_cache
from garchlab._refitting.kernel_cache import load_kernel
from support.rolls import take_general_path

pytestmark = pytest.mark.slow

TIMEOUT = 300


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("patience", "enabled", "shown"), [(0, True, True), (0, False, False), (1e3, True, False)]
)
def test_a_terminal_shows_a_bar_on_long_runs_and_wipes_it(returns, monkeypatch, patience, enabled, shown):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "PATIENCE", patience)
    take_general_path(monkeypatch)
    gl.roll(returns.iloc[:103], gl.Model(vol="ewma"), window=100, progress=enabled)
    text = terminal.getvalue()
    assert ("1/3" in text) == shown
    assert text.endswith(" \r") if shown else not text


@pytest.fixture(scope="module")
def notebook():
    load_kernel(gl.Model(dist="skew-t"))
    manager, client = start_new_kernel(startup_timeout=TIMEOUT)
    client.execute_interactive(
        "import garchlab as gl\n"
        "from garchlab._display import progress\n"
        "progress.PATIENCE = 0\n"
        "returns = gl.log_returns(gl.load('sp500'))",
        timeout=TIMEOUT,
    )
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run(client, code, allow_stdin, on_output=lambda: None):
    outputs = []

    def collect(message):
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append(message)
            on_output()

    reply = client.execute_interactive(code, allow_stdin=allow_stdin, output_hook=collect, timeout=TIMEOUT)
    return reply["content"], outputs


def test_a_notebook_that_is_run_to_be_stored_gets_no_output(notebook):
    code = (
        "with progress.compiling_notice(True):\n"
        "    rolled = gl.roll(returns.iloc[:103], gl.Model(vol='ewma'), window=100)"
    )
    reply, outputs = run(notebook[1], code, allow_stdin=False)
    assert (reply["status"], outputs) == ("ok", [])


def test_a_live_notebook_shows_a_bar_and_stops_on_an_interrupt(notebook):
    manager, client = notebook
    interrupts = [manager.interrupt_kernel]
    code = "rolled = gl.roll(returns, gl.Model(ar=3, ma=3, p=3, q=3, dist='skew-t'), window=1000)"
    reply, outputs = run(client, code, True, on_output=lambda: interrupts and interrupts.pop()())
    assert reply["ename"] == "KeyboardInterrupt"
    lines = [output["content"]["data"]["text/plain"] for output in outputs if "display" in output["msg_type"]]
    assert lines[0].startswith("Refitting")
    assert lines[-1] == ""
    assert [output["msg_type"] for output in outputs].count("display_data") == 1


def test_an_interrupt_stops_the_cores_in_mid_run(returns, monkeypatch):
    kernel, results = load_kernel(gl.Model(dist="skew-t")), []

    def fit_windows(*arguments):
        results.append(arguments[-2])
        kernel.fit_windows(*arguments)

    def interrupt(done):
        raise KeyboardInterrupt

    monkeypatch.setattr(compiled_fits, "load_kernel", lambda _: kernel._replace(fit_windows=fit_windows))
    monkeypatch.setattr("garchlab._refitting.rolling_fits.progress_bar", lambda *_: nullcontext(interrupt))
    with pytest.raises(KeyboardInterrupt):
        gl.roll(returns, gl.Model(ar=3, ma=3, p=3, q=3, dist="skew-t"), window=4500)
    assert results
    assert all(np.isnan(loglikelihoods[-1]) for loglikelihoods in results)


@pytest.fixture
def double(tmp_path, monkeypatch):
    """A function to compile, whose cache lies in the test's own folder."""
    monkeypatch.setattr(caching.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "tiny.py").write_text("def double(x):\n    return 2 * x\n", encoding="utf-8")
    spec = importlib.util.spec_from_file_location("tiny", tmp_path / "tiny.py")
    module = sys.modules["tiny"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    yield module.double
    del sys.modules["tiny"]


def came_from_cache(function, version):
    result = compile_cached(function, (1.0,), version)
    assert result(2.0) == 4.0
    return bool(result.stats.cache_hits)


def test_the_cache_is_used_until_any_source_file_changes(double, tmp_path):
    before = fingerprint(tmp_path)
    assert [came_from_cache(double, before) for _ in range(2)] == [False, True]
    (tmp_path / "another.py").write_text("LIMIT = 3\n", encoding="utf-8")
    assert not came_from_cache(double, fingerprint(tmp_path))


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_damaged_cache_is_replaced(double, tmp_path, pattern, kept):
    came_from_cache(double, "a")
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert [came_from_cache(double, "a") for _ in range(2)] == [False, True]


@pytest.mark.parametrize(
    ("owner", "method"),
    [(caching._CacheLocator, "ensure_cache_path"), (caching.IndexDataCacheFile, "_open_for_write")],
    ids=["no folder", "disk full"],
)
def test_an_unwritable_cache_only_costs_time(double, monkeypatch, owner, method):
    def refuse(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(owner, method, refuse)
    assert [came_from_cache(double, "a") for _ in range(2)] == [False, False]


def test_a_cache_that_was_installed_with_the_code_serves_users_who_cannot_write_there(
    double, tmp_path, monkeypatch
):
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")
    assert not came_from_cache(double, "a")
    assert list((tmp_path / "__pycache__").glob("*.nbi"))
    # numba turns to a folder of the user's own where it cannot write beside the code.
    monkeypatch.setattr(caching.config, "CACHE_DIR", str(tmp_path / "student"))
    assert came_from_cache(double, "a")


def python(code, **variables):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | variables
    )
    assert done.returncode == 0, done.stderr
    return done


IN_MEAN = """
import garchlab as gl
returns = gl.log_returns(gl.load("sp500"))[-201:]
print(f"{gl.Model(in_mean=True).fit(returns[:-1]).loglikelihood:.2f}")
"""


def test_an_in_mean_model_is_fitted_with_nowhere_to_keep_compiled_code(returns):
    refusal = "from numba.core import caching\ndef refuse(_): raise OSError\n"
    refusal += "caching._CacheLocator.ensure_cache_path = refuse"
    assert (
        python(refusal + IN_MEAN).stdout
        == f"{gl.Model(in_mean=True).fit(returns[-201:-1]).loglikelihood:.2f}\n"
    )


def test_without_numba_everything_works_and_a_roll_says_so_once(returns):
    rolls = "for _ in 1, 2: print(f'{gl.roll(returns, gl.Model(), 200).table.loglikelihood.iloc[0]:.2f}')"
    start = "import runpy, sys, warnings; sys.modules['numba'] = None\n"
    start += "runpy.run_module('garchlab.rolling.warm', run_name='__main__')"
    done = python(f"{start}{IN_MEAN}warnings.simplefilter('always')\n{rolls}")
    expected = [
        gl.Model(in_mean=premium).fit(returns[-201:-1]).loglikelihood for premium in (True, False, False)
    ]
    assert done.stdout.split() == [f"{each:.2f}" for each in expected]
    assert done.stderr.count("numba is not installed") == 1


def test_a_model_compiles_only_its_own_parts():
    code = """
import garchlab as gl
from garchlab._refitting.kernel_cache import _LOADED
gl.roll(gl.log_returns(gl.load("sp500"))[:60], gl.Model(dist="t"), 50)
print(*sorted(f"{part.__module__.rpartition('.')[2]}.{part.__name__}" for part in _LOADED))
"""
    assert python(code).stdout.split() == [
        *("densities.student", "linear_recursion.backward", "linear_recursion.forward"),
        *("window_loops.fit_windows", "window_loops.forecast_days"),
    ]


def test_processes_that_compile_at_once_leave_a_sound_cache(double, tmp_path):
    code = "import tiny, garchlab._compiling as c; c.compile_cached(tiny.double, (1.0,), 'a')(2.0)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    racers = [subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, env=environment) for _ in range(2)]
    assert [racer.wait(TIMEOUT) for racer in racers] == [0, 0]
    assert came_from_cache(double, "a")


def test_a_line_explains_the_wait_only_when_there_is_one(double, monkeypatch, capsys):
    monkeypatch.setattr(kernel_cache, "_kernel", lambda *_: compile_cached(double, (1.0,), "a"))
    for expected in (progress.COMPILING + "\n", ""):
        load_kernel(gl.Model(), lambda: progress.compiling_notice(True))
        assert capsys.readouterr().err == expected


def test_after_warming_a_new_process_does_not_compile():
    subprocess.run([sys.executable, "-m", "garchlab.rolling.warm"], check=True)
    code = (
        "import sys, garchlab as gl\n"
        "roll = gl.roll\n"
        "assert 'numba' not in sys.modules\n"
        "roll(gl.log_returns(gl.load('sp500')).iloc[:60], gl.Model(), window=50)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
