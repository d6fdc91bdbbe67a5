"""A student's feedback: one HTML file with no script, no test code and nothing to fetch."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path

from jinja2 import Environment, Template
from nbformat import NotebookNode

from garchlab.classroom.grading.scores import Marks
from garchlab.classroom.grading.verdicts import verdict
from garchlab.classroom.notebooks.cells import grade_id, is_answer, is_test, points
from garchlab.classroom.notebooks.safe_html import markdown_html, output_html, text_html


@dataclass(frozen=True)
class _Block:
    """One cell. `body`, `comment` and `sentence` are HTML."""

    name: str
    kind: str
    body: str
    comment: str
    sentence: str = ""
    out_of: float | None = None
    score: float | None = None


def feedback_page(
    title: str, notebook: NotebookNode | None, marks: Marks | None, notes: Sequence[str]
) -> str:
    """Without a notebook, the page says only why nothing was graded."""
    blocks = [_block(cell, marks) for cell in notebook.cells] if notebook and marks else []
    parts = [block for block in blocks if block.out_of is not None]
    penalty = marks.late_penalty if marks else 0
    return _template().render(
        title=title,
        notes=[_sentence_html(note) for note in notes],
        blocks=blocks,
        parts=parts,
        score=sum(part.score or 0 for part in parts) - penalty,
        out_of=sum(part.out_of or 0 for part in parts),
        unmarked=sum(part.out_of or 0 for part in parts if part.score is None),
        penalty=penalty,
    )


def _block(cell: NotebookNode, marks: Marks) -> _Block:
    name = grade_id(cell)
    comment = markdown_html(marks.comments[name]) if name in marks.comments else ""
    score = marks.scores.get(name)
    out_of = points(cell) if name in marks.scores else None
    if is_test(cell):
        # Neither the source nor the outputs: a printed value or a warning may quote the hidden test.
        found = verdict(cell)
        sentence = _sentence_html(found.sentence)
        if score != (found.points if found.passed else 0):
            sentence += " The marker has changed the points for this part."
        return _Block(name, "test", "", comment, sentence, out_of, score)
    if cell.cell_type == "code":
        shown = [output for output in cell.outputs if output.get("name") != "stderr"]
        body = f'<div class="code">{text_html(cell.source)}</div>'
        body += "".join(f'<div class="output">{output_html(output)}</div>' for output in shown)
    else:
        body = markdown_html(cell.source, cell.get("attachments"))
    blank = any(part.name == name and part.machine == 0 and part.manual is None for part in marks.parts)
    kind = "answer" if is_answer(cell) else "given"
    return _Block(name, kind, body, comment, "Not answered." if blank else "", out_of, score)


def _sentence_html(sentence: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(sentence, quote=False))


@cache
def _template() -> Template:
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["points"] = lambda value: f"{round(value, 2):g}"
    source = Path(__file__).parent / "templates" / "feedback.html.j2"
    return environment.from_string(source.read_text(encoding="utf-8"))
