"""Lay the report out as one page of HTML: cover and contents, body, references, appendix."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from math import ceil
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from garchlab.classroom.report.contents import BACK_MATTER, Contents

_HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"]
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
# A4 with one-inch margins, in 12-point Times on 24-point lines.
_LINES_A_PAGE = 28.5
_CHARACTERS_A_LINE = 93


@dataclass(frozen=True)
class Layout:
    title: str
    cover: str
    body: str
    back: str
    # The level, anchor and text of each entry in the table of contents.
    headings: list[tuple[str, str, str]]


def lay_out(contents: Contents, default_title: str) -> Layout:
    soup = BeautifulSoup(contents.text + contents.appendix, "html.parser")
    headings: list[tuple[bool, tuple[str, str, str]]] = []
    body, back = "", ""
    back_level = None
    for element in soup.find_all(recursive=False):
        if element.name in _HEADINGS:
            title = element.get_text().strip()
            if back_level is None or element.name <= back_level:
                back_level = element.name if BACK_MATTER.match(title) else None
            if element.name <= "h3":
                element["id"] = f"section-{len(headings) + 1}"
                headings.append((bool(back_level), (element.name, str(element["id"]), title)))
        if back_level:
            back += str(element)
        else:
            body += str(element)
    cover = contents.cover or f"<h1>{escape(default_title)}</h1>"
    first_heading = BeautifulSoup(cover, "html.parser").find(_HEADINGS)
    title = first_heading.get_text() if first_heading else default_title
    in_order = [heading for _, heading in sorted(headings, key=lambda entry: entry[0])]
    return Layout(title, cover, body, back, in_order)


def page_html(layout: Layout, pages: Mapping[str, int]) -> str:
    """The whole file. `pages` gives the page of each anchor, where a browser has found it."""
    entries = "".join(
        f'<a class="{level}" href="#{anchor}"><span>{escape(title)}</span>'
        f"<span>{pages.get(anchor, '')}</span></a>"
        for level, anchor, title in layout.headings
    )
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    back = f'<section id="back">{layout.back}</section>' if layout.back else ""
    # A PDF records the page of an anchor only if something links to it, hence the two empty links.
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(layout.title)}</title>
<style>{style}</style>
</head>
<body>
<header>{layout.cover}</header>
<nav><h2>Contents</h2>{entries}<a hidden href="#body"></a><a hidden href="#back"></a></nav>
<main id="body">{layout.body}</main>
{back}
</body>
</html>
"""


def estimate_pages(layout: Layout) -> int:
    """The body's pages, from the length of its paragraphs."""
    soup = BeautifulSoup(layout.body, "html.parser")
    lines = 0.0
    for formula in soup.find_all("img"):
        if "display" in formula.get_attribute_list("class"):
            lines += (float(str(formula["data-height"])) + 16) / 32
            formula.replace_with("\0")
        else:
            formula.replace_with("x" * round(float(str(formula["data-width"])) / 6.5))
    lines += sum(map(_lines, soup.find_all([*_HEADINGS, "p", "li", "tr", "pre"])))
    return ceil(lines / _LINES_A_PAGE)


def _lines(block: Tag) -> float:
    if block.name == "tr":
        return 0.7
    if block.name == "pre":
        return 0.5 * len(block.get_text().splitlines())
    if block.name == "li" and block.find("p"):
        return 0
    width = _CHARACTERS_A_LINE - (6 if block.name == "li" or block.find_parent("li") else 0)
    wrapped = sum(len(textwrap.wrap(" ".join(run.split()), width)) for run in block.get_text().split("\0"))
    return wrapped + (0.5 if block.name in _HEADINGS else 0.25 if block.name == "p" and wrapped else 0)
