"""Print what may hold a user's text."""

import sys
from collections.abc import Iterable


def say(text: object = "", aside: bool = False) -> None:
    """Print without control characters, which a student's file name could use to redraw the terminal.

    A letter that the stream cannot encode, as on a Windows pipe, becomes a question mark too.
    """
    stream = sys.stderr if aside else sys.stdout
    shown = "".join(c if c.isprintable() or c == "\n" else "?" for c in str(text))
    encoding = stream.encoding or "utf-8"
    print(shown.encode(encoding, "replace").decode(encoding), file=stream, flush=True)


def say_list(heading: str, lines: Iterable[object]) -> None:
    if lines := list(lines):
        say("\n".join([f"{heading} ({len(lines)}):", *(f"  {line}" for line in lines)]))
