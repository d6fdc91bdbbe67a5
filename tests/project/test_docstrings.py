"""Every public function and class explains itself. pytest runs the examples as it collects `helpers`."""

import inspect
import pkgutil
import re
from functools import cached_property

import pytest

from support.notebooks import ROOT

REFERENCE = (ROOT / "docs" / "book" / "reference.rst").read_text(encoding="utf-8")
REFERENCE += (ROOT / "docs" / "book" / "reference-for-instructors.rst").read_text(encoding="utf-8")
IN_REFERENCE = {name: pkgutil.resolve_name(name) for name in re.findall(r"auto\w+:: (\S+)", REFERENCE)}
MODULES = [
    *(
        "",
        ".prices",
        ".prices.tables",
        ".returns",
        ".diagnostics",
        ".models",
        ".forecasts",
        ".risk",
        ".rolling",
    ),
    *(".backtests", ".plots", ".widgets", ".checks", ".classroom.report"),
]
CLASSES = {name: thing for name, thing in IN_REFERENCE.items() if inspect.isclass(thing)}
MEMBERS = {
    f"{name}.{word}": member
    for name, kind in CLASSES.items()
    for base in kind.__mro__
    if base.__module__.startswith("garchlab")
    for word, member in vars(base).items()
    if word[0] != "_" and (inspect.isfunction(member) or isinstance(member, property | cached_property))
}
FUNCTIONS = {name: thing for name, thing in (IN_REFERENCE | MEMBERS).items() if inspect.isfunction(thing)}


def sections(thing):
    _, *parts = re.split(r"(?m)^(\w+)\n-{3,}\n", inspect.cleandoc(thing.__doc__))
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    headings = re.findall(r"(?m)^(\S[^:\n]*)", section)
    return sorted(name.strip("* ") for heading in headings for name in heading.split(","))


@pytest.mark.parametrize("module", MODULES)
def test_the_reference_lists_every_public_function_and_class(module):
    public = pkgutil.resolve_name(f"garchlab{module}")
    things = [getattr(public, name) for name in public.__all__]
    assert (
        things and [thing for thing in things if callable(thing) and thing not in IN_REFERENCE.values()] == []
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_parameter_and_its_result_and_has_an_example(name):
    parts, signature = sections(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name])
    assert described(parts.get("Parameters", "")) == sorted(set(signature.parameters) - {"self"})
    assert ("Returns" in parts) == (signature.return_annotation not in (None, "None"))
    assert ">>> " in parts["Examples"]


@pytest.mark.parametrize(
    "name", [name for name, kind in CLASSES.items() if not issubclass(kind, AssertionError)]
)
def test_a_class_describes_its_fields_and_has_an_example(name):
    parts = sections(CLASSES[name])
    fields = {field for field in getattr(CLASSES[name], "__dataclass_fields__", ()) if field[0] != "_"}
    assert fields <= set(described(parts.get("Parameters", "") + parts.get("Attributes", "")))
    assert ">>> " in parts["Examples"]


def test_every_property_and_exception_has_a_summary():
    assert [name for name, thing in (CLASSES | MEMBERS).items() if not thing.__doc__] == []
