"""A slider's controls, and the picture under them."""

import html
import inspect
import warnings
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from garchlab._display.figure_style import CourseFigure

_SYMBOLS = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "theta": "θ",
    "lam": "λ",
    "nu": "ν",
    "xi": "ξ",
    "phi": "φ",
}


def make_control(name: str, values: tuple | list, default: Any) -> ipywidgets.ValueWidget:
    settings: dict[str, Any] = {
        "description": _SYMBOLS.get(name, name.replace("_", " ")),
        "layout": {"width": "min(100%, 640px)"},
        "style": {"description_width": "110px"},
    }
    if default is not inspect.Parameter.empty:
        settings["value"] = default
    if isinstance(values, tuple):
        lowest, highest, step = values
        if all(isinstance(value, Integral) for value in values):
            return ipywidgets.IntSlider(min=lowest, max=highest, step=step, readout_format="d", **settings)
        digits = len(f"{step:f}".rstrip("0").partition(".")[2])
        return ipywidgets.FloatSlider(
            min=lowest, max=highest, step=step, readout_format=f".{digits}f", **settings
        )
    if all(isinstance(value, Real) and not isinstance(value, bool) for value in values):
        return ipywidgets.SelectionSlider(options=[(f"{value:.10g}", value) for value in values], **settings)
    settings["style"]["button_width"] = "auto"
    return ipywidgets.ToggleButtons(options=list(values), **settings)


def picture_html(draw: Callable[..., Figure], settings: dict[str, Any]) -> str:
    open_before = set(plt.get_fignums())
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            figure = draw(**settings)
        if not isinstance(figure, CourseFigure):
            raise ValueError(
                "The function must return a figure made with gl.plots, such as gl.plots.lines(...)."
            )
        notes = dict.fromkeys(str(warning.message) for warning in caught)
        return figure.image_tag(figure.png(small=False)) + "".join(map(note_html, notes))
    finally:
        for number in set(plt.get_fignums()) - open_before:
            plt.close(number)


def note_html(text: str) -> str:
    return f'<p class="garchlab-note" style="line-height: 1.4">{html.escape(text)}</p>'
