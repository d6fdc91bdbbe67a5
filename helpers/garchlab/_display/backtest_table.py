"""A backtest's findings as a table, in text and in HTML."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from garchlab._display.finding import SIGNIFICANCE, TEXT_WIDTH, Finding, format_pvalue

_CAVEAT = (
    "“Rejected” means a p-value below 0.05. “Not rejected” does not mean right: "
    "only that these days show no such fault."
)


@dataclass(frozen=True)
class BacktestTable:
    title: str
    figures: list[str]
    findings: Iterable[Finding]
    verdict: str
    notes: list[str]

    def text(self) -> str:
        rows = [f"{'Test':<22}{'p-value':>7}  What it means"]
        for finding in self.findings:
            start = f"{finding.name:<22}{format_pvalue(finding.pvalue):>7}  "
            rows.append(
                textwrap.fill(
                    f"{finding.meaning} {finding.remark}".strip(),
                    TEXT_WIDTH,
                    initial_indent=start,
                    subsequent_indent=" " * len(start),
                )
            )
        above = [textwrap.fill(line, TEXT_WIDTH) for line in self.figures]
        verdict = textwrap.fill(f"Verdict. {self.verdict}", TEXT_WIDTH)
        below = textwrap.fill(" ".join([_CAVEAT, *self.notes]), TEXT_WIDTH)
        return "\n".join([self.title, *above, "", *rows, "", verdict, "", below])

    def html(self) -> str:
        # GitHub drops styles and keeps align; JupyterLab's own style sheet overrides align. So give both.
        def row(tag: str, *cells: str) -> str:
            sides = zip(cells, ("left", "right", "left"), strict=True)
            joined = "".join(
                f'<{tag} align="{side}" style="text-align:{side}">{cell}</{tag}>' for cell, side in sides
            )
            return f"<tr>{joined}</tr>"

        rows = []
        for finding in self.findings:
            pvalue, meaning = (
                escape(format_pvalue(finding.pvalue)),
                escape(f"{finding.meaning} {finding.remark}".strip()),
            )
            if finding.pvalue < SIGNIFICANCE:
                pvalue, meaning = f"<b>{pvalue}</b>", meaning.replace("Rejected", "<b>Rejected</b>", 1)
            rows.append(row("td", escape(finding.name), pvalue, meaning))
        return "\n".join(
            [
                '<div style="max-width:48em">',
                f"<p><b>{escape(self.title)}</b><br>{'<br>'.join(map(escape, self.figures))}</p>",
                '<table class="dataframe" style="margin-left:0;table-layout:auto">',
                f"<thead>{row('th', 'Test', 'p&#8209;value', 'What it means')}</thead>",
                "<tbody>",
                *rows,
                "</tbody></table>",
                f"<p><b>Verdict.</b> {escape(self.verdict)}</p>",
                f"<p>{escape(' '.join([_CAVEAT, *self.notes]))}</p>",
                "</div>",
            ]
        )
