"""Typeset LaTeX as pictures, which need no script, font or network wherever the report is opened."""

import base64
import re
from html import escape
from typing import Any
from xml.etree import ElementTree

import ziamath
from ziamath.nodes import Mover, Mtable
from ziamath.tex import tex2mml

from garchlab.classroom.notebooks.markdown_formulas import plain_latex

# Twelve points, in CSS pixels.
SIZE = 16


class UnreadableFormula(ValueError):
    """The LaTeX is broken, or uses a command that the typesetter lacks."""


# The typesetter uses the latest class with each tag, so these two take the place of its own.
class _Accented(Mover, tag="mover"):
    """The typesetter's box for a hat starts a letter's width to the left of the ink."""

    def _setup(self, **kwargs: Any) -> None:
        super()._setup(**kwargs)
        self.bbox = self.bbox._replace(xmin=max(self.bbox.xmin, min(0, self.base.bbox.xmin)))


class _Table(Mtable, tag="mtable"):
    """The typesetter's box for a table leaves out what overhangs its first column, such as the tail of a j."""

    def _setup(self, **kwargs: Any) -> None:
        super()._setup(**kwargs)
        edges = [x + cell.bbox.xmin for (x, _), cell in zip(self.nodexy, self.nodes, strict=True)]
        self.bbox = self.bbox._replace(xmin=min([0, *edges]))


def formula_html(latex: str, display: bool = False) -> str:
    """An `<img>` of the formula that stands on the line's baseline, with the LaTeX as its alt text."""
    try:
        mathml = tex2mml(_spaced(plain_latex(latex)), inline=not display)
        # The converter passes a command that it does not know through as a letter.
        unknown = re.search(r">(\\[A-Za-z]+)<", mathml)
        svg = None if unknown else ziamath.Math(mathml, size=SIZE, margin=0.5).svgxml()
    except Exception as error:
        # Broken LaTeX surfaces as any of a dozen unrelated exception types.
        raise UnreadableFormula("its LaTeX could not be read") from error
    if svg is None:
        raise UnreadableFormula(f"{unknown[1] if unknown else 'a command'} is unknown")
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    picture = base64.b64encode(ElementTree.tostring(svg)).decode("ascii")
    return (
        f'<img class="{"display" if display else "inline"}" alt="{escape(latex.strip())}" '
        f'data-width="{width:.0f}" data-height="{height:.0f}" '
        f'style="width:{width:.2f}px;vertical-align:{-(top + height):.2f}px" '
        f'src="data:image/svg+xml;base64,{picture}">'
    )


def _spaced(latex: str) -> str:
    """Mend the typesetter's spacing around some operators."""
    # A minus that follows a relation or a bracket is a sign, and takes no space after it.
    latex = re.sub(r"([=<>(\[]|\\mid|\\approx|\\times|\\leq?|\\geq?)\s*-", r"\1{-}", latex)
    latex = re.sub(r"\\times(?![A-Za-z])", r"\\,\\times\\,", latex)
    return re.sub(r"\\sim(?![A-Za-z])", r"\\;∼\\;", latex)
