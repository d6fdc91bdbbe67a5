"""The kernel's compiled parts. Each is compiled when a model first needs it, and kept on disk."""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba.core import event

from garchlab._compiling import compile_cached, fingerprint
from garchlab._estimation.specification import Specification
from garchlab._refitting.kernel import coupled_recursion, densities, linear_recursion, window_loops
from garchlab._refitting.kernel.memory_layout import Layout, Terms, new_peaks, new_scratch, new_window

Notice = Callable[[], AbstractContextManager[object]]

_DENSITIES = {
    "normal": densities.normal,
    "t": densities.student,
    "ged": densities.generalized_error,
    "skew-t": densities.skew_student,
}


class Kernel(NamedTuple):
    """The two loops take the three parts as arguments, so one compiled copy of each serves every model."""

    fit_windows: Callable[..., None]
    forecast_days: Callable[..., None]
    forward: Callable[..., None]
    density: Callable[..., float]
    backward: Callable[..., None]


class _OnCompile(event.Listener):
    """Calls `action` once, when numba starts to compile. Loading from the cache does not count."""

    def __init__(self, action: Callable[[], object]) -> None:
        self.actions = [action]

    def on_start(self, _: event.Event) -> None:
        if self.actions:
            self.actions.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


def load_kernel(model: Specification, notice: Notice = nullcontext) -> Kernel:
    """The compiled code for a model. If any has to be compiled first, that happens inside `with notice()`."""
    with (
        ExitStack() as stack,
        event.install_listener("numba:compile", _OnCompile(lambda: stack.enter_context(notice()))),
    ):
        return _kernel(model.vol == "egarch" or model.in_mean, model.dist)


@cache
def _kernel(is_coupled: bool, dist: str) -> Kernel:
    layout = Layout(*[1] * len(Layout._fields))
    floats, integers, table = np.zeros(1), np.zeros(1, dtype=np.int64), np.zeros((1, 1))
    model = new_window(layout, 1), layout, Terms(integers, integers, floats, floats, floats, False)
    recursion = coupled_recursion if is_coupled else linear_recursion
    forward = _compiled(recursion.forward, (*model, floats, 1))
    density = _compiled(_DENSITIES[dist], (*model[:2], floats, 1, floats))
    backward = _compiled(recursion.backward, (*model, floats, 1, floats))
    search, data = (new_scratch(layout), new_peaks(layout, 1)), (floats, integers, integers)
    to_fit = (forward, density, backward, *model, *search, *data, table, integers, table, floats, integers)
    to_forecast = (forward, *model, *data, table, integers, integers, floats, floats, table)
    return Kernel(
        _compiled(window_loops.fit_windows, to_fit, no_cfunc_wrapper=True),
        _compiled(window_loops.forecast_days, to_forecast, no_cfunc_wrapper=True),
        forward,
        density,
        backward,
    )


_LOADED: dict[Callable[..., Any], Any] = {}


def _compiled(function: Callable[..., Any], example: tuple, **options: Any) -> Any:
    if function not in _LOADED:
        version = fingerprint(Path(window_loops.__file__).parent)
        _LOADED[function] = compile_cached(function, example, version, **options)
    return _LOADED[function]
