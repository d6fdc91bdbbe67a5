"""Markdown with formulas and citations, as HTML in which whatever else the team typed stays text."""

import base64
import mimetypes
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import mistune
from bs4 import BeautifulSoup

from garchlab.classroom.notebooks.markdown_formulas import FORMULAS, FormulaRenderer, formula_in, image_html
from garchlab.classroom.report.exhibits import Appendix, Exhibit
from garchlab.classroom.report.formula_pictures import UnreadableFormula, formula_html
from garchlab.classroom.report.labels import LABEL

_SPECIAL = re.compile(rf"{FORMULAS.pattern}|\[@(?P<label>{LABEL})\]", re.DOTALL)
_HARMLESS_TAG = re.compile(r"<br\s*/?>|</?(?:sub|sup|b|i|u|em|strong)>", re.IGNORECASE)


@dataclass
class Typesetter:
    """Turns text into HTML, and keeps track of what was cited and what could not be shown."""

    folder: Path
    appendix: Appendix
    notes: list[str]
    cited: set[str] = field(default_factory=set)
    unknown_labels: list[str] = field(default_factory=list)
    # Whether some code has not run to its end, and so may not have shown its figures and tables.
    lacks_results: bool = False

    def markdown(
        self, source: str, attachments: Mapping[str, Any] | None = None, *, keep_lines: bool = False
    ) -> str:
        source = re.sub(r"<!--.*?-->", "", source, flags=re.DOTALL)
        renderer = _Renderer(self, attachments or {})
        parser = mistune.create_markdown(
            renderer=renderer, hard_wrap=keep_lines, plugins=["table", "strikethrough"]
        )
        parser.block.rules.remove("raw_html")
        html = str(parser(renderer.hide(source)))
        # Parsing closes a <b> that was left open, which would run on through the whole report.
        return str(BeautifulSoup(html, "html.parser"))

    def plain(self, text: str) -> str:
        """Text with formulas and no Markdown, as in a caption or a table's cell."""
        parts, position = [], 0
        for match in _SPECIAL.finditer(text):
            parts += [escape(text[position : match.start()]), self.special(match)]
            position = match.end()
        return "".join(parts) + escape(text[position:])

    def special(self, match: re.Match[str]) -> str:
        if match["code"] or match["dollar"]:
            return escape(match["code"] or "$")
        if match["label"]:
            return self._citation(match["label"])
        latex, displayed = formula_in(match)
        try:
            return formula_html(latex, display=displayed or "\\displaystyle" in latex)
        except UnreadableFormula as error:
            self.notes.append(f"The formula {' '.join(latex.split())[:60]} is shown as typed: {error}.")
            return f"<code>{escape(match[0])}</code>"

    def link(self, exhibit: Exhibit) -> str:
        self.cited.add(exhibit.name)
        return f'<a href="#{exhibit.anchor}">{exhibit.kind}&nbsp;{exhibit.number}</a>'

    def _citation(self, label: str) -> str:
        if label in self.appendix.labelled:
            return self.link(self.appendix.labelled[label])
        self.unknown_labels.append(label)
        return f"<mark>[@{label}]</mark>"


class _Renderer(FormulaRenderer):
    pattern = _SPECIAL

    def __init__(self, typesetter: Typesetter, attachments: Mapping[str, Any]) -> None:
        super().__init__(escape=True)
        self._typesetter = typesetter
        self._attachments = attachments

    def typeset(self, match: re.Match[str]) -> str:
        return self._typesetter.special(match)

    def inline_html(self, html: str) -> str:
        return html if _HARMLESS_TAG.fullmatch(html) else self.text(html)

    def block_html(self, html: str) -> str:
        return f"<p>{self.text(html)}</p>"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        """A picture goes to the appendix, and its number takes its place."""
        name = unquote(url)
        caption = unescape(re.sub(r"<[^>]*>", "", text)) or name
        picture = image_html(self._picture(name), caption)
        if picture is None:
            self._typesetter.notes.append(
                f"The picture {name[:60]} is left out. Paste it into the cell, or put it beside the notebook."
            )
            return f"<mark>[{escape(caption)}]</mark>"
        return f"({self._typesetter.link(self._typesetter.appendix.add('Figure', caption, picture))})"

    def _picture(self, name: str) -> Mapping[str, Any]:
        if name.startswith("attachment:"):
            return dict(self._attachments.get(name.removeprefix("attachment:"), {}))
        if embedded := re.fullmatch(r"data:([\w/+]+);base64,(.*)", name):
            return {embedded[1]: embedded[2]}
        folder = self._typesetter.folder.resolve()
        try:
            path = (folder / name).resolve()
            # A marker who builds a team's report must not get their own files copied into it.
            if path.is_relative_to(folder):
                return {str(mimetypes.guess_type(path)[0]): base64.b64encode(path.read_bytes()).decode()}
        except (OSError, ValueError):
            pass
        return {}
