"""Describe what users can write against: signatures, commands, exercises, stored fields and students' draws."""

import dataclasses
import hashlib
import inspect
import pkgutil
import typing
from functools import cached_property

import typer


def describe(thing):
    """A function's parameters; a class's parameters, bases and members; or a constant's type."""
    if inspect.isclass(thing):
        made = {} if issubclass(thing, BaseException | str) else {"parameters": _parameters(thing)}
        bases = [base.__name__ for base in thing.__mro__[1:-1] if _is_promised(base)]
        return {**made, "bases": bases, "members": _members(thing)}
    if callable(thing):
        return {"parameters": _parameters(thing)}
    return {"type": type(thing).__name__}


def _is_promised(base):
    return not base.__module__.startswith("garchlab") or issubclass(base, BaseException)


def _parameters(function):
    return [
        f"{'*' * (p.kind is p.VAR_POSITIONAL)}{'**' * (p.kind is p.VAR_KEYWORD)}{p.name}"
        + ("" if p.default is p.empty else f"={p.default!r}")
        + (" (keyword)" if p.kind is p.KEYWORD_ONLY else "")
        for p in inspect.signature(function).parameters.values()
        if p.name[0] != "_"
    ]


def _members(kind):
    found = (
        {field.name: "value" for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else {}
    )
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items() if base.__module__.startswith("garchlab") else ():
            is_value = isinstance(member, property | cached_property) or not callable(getattr(kind, name))
            found[name] = "value" if is_value or name[0] == "_" else _parameters(getattr(kind, name))
    return {name: member for name, member in sorted(found.items()) if name[0] != "_"}


def breaks_calls(released, today):
    """Why a call written for the `released` parameters could fail, or mean something else, today."""
    faults = [f"{parameter} is gone or changed" for parameter in released if parameter not in today]
    by_position = [parameter for parameter in released if not parameter.endswith("(keyword)")]
    by_position = [parameter for parameter in by_position if not parameter.startswith("**")]
    if not faults and today[: len(by_position)] != by_position:
        faults.append("the order has changed")
    added = [parameter for parameter in today if parameter not in released]
    return faults + [f"{new} has no default" for new in added if "=" not in new and new[0] != "*"]


def commands():
    """Each command's arguments, in order, and its options by flag."""
    from garchlab.cli import app

    def walk(command, words):
        arguments = [_setting(command, p) for p in command.params if p.param_type_name == "argument"]
        options = {
            flag: {**_setting(command, p), "negates": flag in p.secondary_opts}
            for p in command.params
            if p.param_type_name == "option"
            for flag in [*p.opts, *p.secondary_opts]
        }
        passes_on = bool(command.context_settings.get("ignore_unknown_options"))
        yield words, {"arguments": arguments, "options": options, "passes_on": passes_on}
        for name, below in getattr(command, "commands", {}).items():
            yield from walk(below, f"{words} {name}")

    return dict(walk(typer.main.get_command(app), "garchlab"))


def _setting(command, parameter):
    declared = inspect.signature(inspect.unwrap(command.callback)).parameters[parameter.name].annotation
    kind = typing.get_args(declared)[0]
    return {
        "required": parameter.required,
        "default": str(parameter.default),
        "repeats": parameter.multiple or parameter.nargs == -1,
        "is_flag": getattr(parameter, "is_flag", False),
        "choices": list(typing.get_args(kind)) if typing.get_origin(kind) is typing.Literal else [],
    }


def exercises():
    """How many answers each `check("06.2", …)` takes."""
    from garchlab.checks import lessons

    return {
        f"{module.name.removeprefix('lesson_').replace('_', '-')}.{name.removeprefix('exercise_')}": len(
            inspect.signature(marker).parameters
        )
        for module in pkgutil.iter_modules(lessons.__path__)
        for name, marker in vars(pkgutil.resolve_name(f"{lessons.__name__}.{module.name}")).items()
        if name.startswith("exercise_")
    }


def draw(assignment, student_id):
    """The series, its first day, and a checksum of its dates and prices."""
    from garchlab.checks import variants

    variant = variants.draw(assignment, student_id)
    return f"{variant.series} {variant.start:%Y-%m-%d} {checksum(variant.prices())}"


def checksum(prices):
    text = " ".join(f"{day:%Y-%m-%d} {price:.10g}" for day, price in prices.items())
    return hashlib.sha256(text.encode()).hexdigest()[:16]
