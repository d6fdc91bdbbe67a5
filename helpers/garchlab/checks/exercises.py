"""The instant check under a lesson's exercise."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from garchlab.checks.answers import Blank, Malformed, NotRight

_COLOURS = {"correct": "#009E73", "blank": "#999999", "malformed": "#E69F00", "wrong": "#D55E00"}


@dataclass(frozen=True)
class Verdict:
    """What `check` says of an answer. A notebook shows it as a coloured line.

    Attributes
    ----------
    status : str
        "correct", "blank", "malformed" or "wrong".
    message : str
        The feedback.

    Examples
    --------
    >>> check("00.1", "a lot").status
    'malformed'
    """

    status: str
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        text = re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(self.message, quote=False))
        return (
            f'<div class="garchlab-{self.status} tex2jax_ignore mathjax_ignore" '
            f'style="border-left: 4px solid {_COLOURS[self.status]}; padding: 4px 10px">{text}</div>'
        )


def check(exercise: str, *answers: object) -> Verdict:
    """Say whether an exercise's answer is right, and if not, what to look at.

    Parameters
    ----------
    exercise : str
        The lesson and the exercise's number, as in "06.2".
    *answers
        What the exercise asks for.

    Returns
    -------
    Verdict
        Also for a wrong answer, which never raises an error.

    Examples
    --------
    >>> check("00.1", ...).status
    'blank'
    """
    marker = _marker(exercise)
    if len(answers) != marker.__code__.co_argcount:
        names = ", ".join(marker.__code__.co_varnames[: marker.__code__.co_argcount])
        return Verdict("malformed", f'Call this check as `check("{exercise}", {names})`.')
    try:
        return Verdict("correct", f"Correct: {marker(*answers)}")
    except NotRight as fault:
        status = (
            "blank" if isinstance(fault, Blank) else "malformed" if isinstance(fault, Malformed) else "wrong"
        )
        return Verdict(status, str(fault))


def _marker(exercise: str) -> Callable[..., str]:
    """Exercise "06.2" is marked by `exercise_2` in `checks/lessons/lesson_06.py`."""
    if parts := re.fullmatch(r"([a-z0-9-]+)\.(\d+)", str(exercise)):
        notebook = f"lesson_{parts[1]}" if parts[1].isdigit() else parts[1].replace("-", "_")
        module = f"garchlab.checks.lessons.{notebook}"
        if find_spec(module) and (marker := getattr(import_module(module), f"exercise_{parts[2]}", None)):
            return marker
    raise ValueError(f'There is no check for exercise {exercise!r}. Name one as in check("00.1", answer).')
