"""What a student's kernel can see: with bubblewrap, the Python environment and its own folder alone."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from garchlab._locations import DATASETS

_PACKAGE = Path(__file__).resolve().parents[2]
_SYSTEM = [
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store", "/sys/devices/system/cpu"),
    *("/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache", "/etc/localtime", "/var/cache/fontconfig"),
]
# Parts of an environment, and not the whole: `python -m venv .` makes the checkout itself the environment.
_ENVIRONMENT_PARTS = ("bin", "lib", "lib64", "share", "etc", "fonts", "pyvenv.cfg")
_INHERITED = (
    "PATH",
    "LANG",
    "LC_ALL",
    "LC_CTYPE",
    "TZ",
    "LD_LIBRARY_PATH",
    "PYTHONPATH",
    "PYTHONPYCACHEPREFIX",
)
_SETTINGS = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    # `!pip install` must neither wait for a network nor change the instructor's environment.
    **{"PIP_NO_INDEX": "1", "PIP_DRY_RUN": "1", "UV_OFFLINE": "1", "CONDA_DRY_RUN": "1"},
}
# A sandbox cannot write bytecode, so an installation that lacks it gets it here, once.
_SURVEY = """
import importlib.util as util, json, os, sys
for name in ("ipykernel.kernelapp", "pandas", "statsmodels.api", "arch", "matplotlib.pyplot"):
    if not os.path.exists(util.find_spec(name.partition(".")[0]).cached):
        __import__(name)
print(json.dumps(sys.path))
"""


@dataclass(frozen=True)
class Sandbox:
    """`bubblewrap` starts the command that isolates a kernel. If it is empty, `absent_because` says why."""

    bubblewrap: tuple[str, ...] = ()
    absent_because: str = ""

    @property
    def warning(self) -> str:
        if self.bubblewrap:
            return ""
        return (
            f"No isolation, because {self.absent_because}. Students' code runs with your rights: it can read "
            "and change your files, and use the network."
        )

    def prepare(self, scratch: Path, workdir: Path) -> tuple[list[str], dict[str, str]]:
        """The start of the command line, and the environment, for a kernel that owns `scratch`."""
        (scratch / "tmp").mkdir(exist_ok=True)
        own = {
            "IPYTHONDIR": str(scratch / "ipython"),
            **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(scratch / "tmp")),
        }
        if not self.bubblewrap:
            return [], {**os.environ, **_SETTINGS, **own}
        home = scratch / "home"
        (home / "matplotlib").mkdir(parents=True, exist_ok=True)
        for fonts in _font_lists():
            shutil.copy(fonts, home / "matplotlib")
        own |= {"HOME": str(home), "USER": "student", "MPLCONFIGDIR": str(home / "matplotlib")}
        command = [*self.bubblewrap, "--bind", str(scratch), str(scratch), "--chdir", str(workdir)]
        # Numba reads a cache only where it may write, so each kernel gets a copy to spoil.
        for number, compiled in enumerate(_numba_caches()):
            copy = shutil.copytree(compiled, scratch / f"numba{number}", dirs_exist_ok=True)
            command += ["--bind", str(copy), str(compiled)]
        for compiled in _numba_caches_elsewhere():
            shutil.copytree(compiled, home / ".cache" / "numba" / compiled.name, dirs_exist_ok=True)
        return [*command, "--remount-ro", "/", "--"], {**_inherited(), **_SETTINGS, **own}


def find_sandbox(secrets: Iterable[Path]) -> Sandbox:
    """Bubblewrap, if it works here. The `secrets` stay hidden even if they lie inside the environment."""
    program = shutil.which("bwrap")
    if program is None:
        return Sandbox(
            absent_because="bubblewrap is not installed"
            if sys.platform == "linux"
            else "bubblewrap needs Linux"
        )
    options = ["--unshare-all", "--die-with-parent", "--cap-drop", "ALL", "--unsetenv", "JPY_PARENT_PID"]
    # Memory in these two belongs to no process, so the memory limit would not see it.
    small = ["--size", str(64 * 2**20), "--tmpfs"]
    options += ["--proc", "/proc", "--dev", "/dev", *small, "/dev/shm", *small, "/tmp"]
    sandbox = Sandbox((program, *options, *_mounts([*secrets, DATASETS.parent / "solutions"])))
    with tempfile.TemporaryDirectory(prefix="garchlab-") as scratch:
        command, environment = sandbox.prepare(Path(scratch), Path(scratch))
        probe = "import importlib.util as u; assert u.find_spec('ipykernel') and u.find_spec('garchlab')"
        try:
            trial = subprocess.run(
                [*command, sys.executable, "-P", "-c", probe],
                env=environment,
                capture_output=True,
                timeout=120,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            return Sandbox(absent_because=f"bubblewrap is installed but cannot run ({error})")
    if trial.returncode:
        complaint = trial.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return Sandbox(absent_because=f"bubblewrap is installed but cannot run ({complaint})")
    return sandbox


def compile_once() -> None:
    """Fill Numba's cache outside the sandbox. Otherwise each submission would compile the same code."""
    subprocess.run([sys.executable, "-P", "-m", "garchlab.rolling.warm"], capture_output=True, check=False)


def _inherited() -> dict[str, str]:
    return {name: os.environ[name] for name in _INHERITED if name in os.environ}


def _mounts(secrets: list[Path]) -> list[str]:
    shown = {path for path in _needed_paths() if path.exists()}
    hidden = {
        place / secret.resolve().relative_to(place.resolve())
        for secret in secrets
        for place in shown
        if secret.is_dir() and secret.resolve().is_relative_to(place.resolve())
    }
    options: list[str] = []
    mounted: list[Path] = []
    # Outer folders first, so that an environment inside a hidden class folder shows through again.
    for path in sorted(shown | hidden, key=lambda path: (len(path.parts), path)):
        outer = [place for place in mounted if path.is_relative_to(place)]
        if path in hidden:
            options += ["--tmpfs", str(path)]
        elif not outer or outer[-1] in hidden:
            options += ["--ro-bind", str(path), str(path)]
        else:
            continue
        mounted.append(path)
    return options


def _needed_paths() -> set[Path]:
    prefixes = {Path(sys.prefix), Path(sys.base_prefix)}
    program = Path(sys.executable)
    while program.is_symlink():
        program = Path(os.path.normpath(program.parent / program.readlink()))
        prefixes.add(program.parents[1])
    paths = {prefix / part for prefix in prefixes - {Path("/")} for part in _ENVIRONMENT_PARTS}
    paths |= {_PACKAGE, DATASETS, *_import_path()}
    return {*map(Path, _SYSTEM), *paths, *(path.resolve() for path in paths)}


def _import_path() -> list[Path]:
    """Where a fresh interpreter looks. Our own sys.path may also hold the folder that we were started in."""
    survey = subprocess.run([sys.executable, "-P", "-c", _SURVEY], capture_output=True, check=False)
    if survey.returncode:
        raise ValueError(f"The Python environment is broken: {survey.stderr.decode(errors='replace')[-300:]}")
    return [Path(entry) for entry in json.loads(survey.stdout.splitlines()[-1]) if entry]


@cache
def _font_lists() -> list[Path]:
    import matplotlib

    folder = Path(matplotlib.get_cachedir())
    if not any(folder.glob("fontlist-*.json")):
        import matplotlib.font_manager
    return list(folder.glob("fontlist-*.json"))


def _numba_caches() -> list[Path]:
    return sorted({index.parent for index in _PACKAGE.rglob("__pycache__/*.nbi")})


def _numba_caches_elsewhere() -> list[Path]:
    """Numba uses these where it cannot write beside the code. Each name starts with that of the code's folder."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "numba")
    ours = {module.parent.name for module in _PACKAGE.rglob("__init__.py")}
    folders = Path(os.environ.get("NUMBA_CACHE_DIR") or usual).glob("*_*")
    return [folder for folder in folders if folder.name.rpartition("_")[0] in ours]
