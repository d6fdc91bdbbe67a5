"""Compile a function with numba, or fetch it from numba's cache on disk. A cache that fails costs only time."""

import hashlib
import inspect
import pickle
import shutil
import types
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

OPTIONS: dict[str, Any] = {
    # Sums may be reordered, so that they vectorize. NaN and infinity keep their meaning.
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "error_model": "numpy",
    # Nothing is allocated, and counting references to slices would cost more than a short window does.
    "_nrt": False,
}


@cache
def has_numba() -> bool:
    """Some computers have no build of numba, and one that is too old for NumPy refuses to load."""
    try:
        import numba  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def fingerprint(folder: Path) -> str:
    """A digest of a folder's source. numba alone would miss a change to a function in another file."""
    source = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(source + repr(sorted(OPTIONS["fastmath"])).encode()).hexdigest()[:10]


def types_of(example: tuple) -> tuple:
    """numba's types for these arguments. A compiled function is typed by its signature, so any like it will do."""
    import numba

    return tuple(
        numba.types.FunctionType(argument.nopython_signatures[0])
        if hasattr(argument, "nopython_signatures")
        else numba.typeof(argument)
        for argument in example
    )


def compile_cached(function: Callable[..., Any], example: tuple, version: str = "", **options: Any) -> Any:
    """Compile for arguments like `example`.

    The version goes into the name of the cache's files. numba writes each under a temporary name and
    then renames it, so two processes that compile at once both leave the same, whole file.
    """
    import numba

    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    named = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    named.__qualname__ = f"{function.__name__}_{version}"
    signature, options = types_of(example), {"nogil": True, **OPTIONS, **options}
    compiled = numba.njit(**options)(named)
    with suppress(RuntimeError, OSError):  # No folder is writable.
        compiled.enable_caching()
        _borrow_installed_cache(named, Path(compiled.stats.cache_path))
    try:
        compiled.compile(signature)
    except (OSError, EOFError, pickle.UnpicklingError):
        if not compiled.signatures:  # A damaged file, rather than a full disk afterwards.
            with suppress(OSError):
                compiled.recompile()  # Empties the cache's index.
                compiled.compile(signature)
    if not compiled.signatures:
        compiled = numba.njit(signature, **options)(named)
    compiled.disable_compile()
    return compiled


def _borrow_installed_cache(function: types.FunctionType, own_cache: Path) -> None:
    """numba reads a cache only where it may write. On a hub, that would make every student compile."""
    source = Path(inspect.getfile(function))
    installed = list(source.with_name("__pycache__").glob(f"{source.stem}.{function.__qualname__}-*.nb[ic]"))
    # An index and its files belong together, so all are taken or none.
    if not any((own_cache / file.name).exists() for file in installed):
        for file in sorted(installed, key=lambda file: file.suffix):
            shutil.copyfile(file, own_cache / file.name)
