"""Code that works on a student's computer and not on the marker's. Running it there would not show this."""

import ast
import re
from collections.abc import Iterator

from IPython.core.inputtransformer2 import TransformerManager

_ABSOLUTE = re.compile(
    r"[A-Za-z]:[\\/]|\\\\[\w.-]+\\\w[\w$ .-]*\\|~[\\/]|file:/|/[\w.-]+/|/[\w -]+\.[a-z]{3,4}$"
)
_ADDRESS = re.compile(r"(?:https?|ftp)://\S+$")
_INSTALLER = re.compile(r"^\s*[%!].*\b(?:pip3?|conda|mamba)\s+install\b", re.MULTILINE)
_BESIDE = 'Put the file beside the notebook, name it alone, as in "prices.csv", and hand it in too.'


def _nodes(source: str) -> list[ast.AST]:
    try:
        return list(ast.walk(ast.parse(TransformerManager().transform_cell(source))))
    except (SyntaxError, ValueError):
        return []  # Running the cell reports this.


def strings(source: str) -> list[str]:
    """The text constants in a cell. Of an f-string only the start counts: the rest continues something."""
    nodes = _nodes(source)
    later = [part for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values[1:]]
    later += [node.right for node in nodes if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add)]
    constants = (node for node in nodes if isinstance(node, ast.Constant) and node not in later)
    return [node.value for node in constants if isinstance(node.value, str)]


def pitfalls(source: str) -> Iterator[str]:
    """Each completes "The code in this cell …"."""
    calls = {ast.unparse(node.func) for node in _nodes(source) if isinstance(node, ast.Call)}
    if calls & {"input", "getpass", "getpass.getpass"}:
        yield "calls input(), and nobody types during grading. Write the value in the code."
    if any(call.endswith("Path.home") for call in calls):
        yield f"looks in your home folder, which the marker does not have. {_BESIDE}"
    imports = (ast.unparse(node) for node in _nodes(source) if isinstance(node, ast.Import | ast.ImportFrom))
    if any("google.colab" in line for line in imports):
        yield f"uses google.colab, which exists only on Colab. {_BESIDE}"
    for text in dict.fromkeys(strings(source)):
        if _ABSOLUTE.match(text):
            yield f"has an absolute path, {text[:80]}, which exists only on your computer. {_BESIDE}"
        elif _ADDRESS.match(text):
            yield f"has the address {text[:80]}, and there is no network during grading. {_BESIDE}"


def installs_packages(source: str) -> bool:
    return bool(_INSTALLER.search(source))


def has_blank_id(sources: list[str]) -> bool:
    """Whether STUDENT_ID is given a placeholder, and nothing else afterwards."""
    values = [
        node.value
        for source in sources
        for node in _nodes(source)
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "STUDENT_ID"
    ]
    if not values or not isinstance(values[-1], ast.Constant):
        return False
    typed = values[-1].value
    return typed in (None, ...) or not str(typed).strip(" .…")
