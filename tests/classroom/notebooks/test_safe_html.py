"""Students' text stays text, and formulas need no network."""

import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from garchlab.classroom.notebooks.safe_html import markdown_html, output_html

PIECES = [
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    '<img src="//example.org/a.png">',
    "![](https://example.org/a.png)",
    "[a](javascript:alert(1))",
    '<a href="data:text/html,a">a</a>',
    '<input class="score" id="q3-text">',
    '<div style="position:fixed">',
    "<style>body{display:none}</style>",
    r"$\text{<script>alert(1)</script>}$",
    r"$\href{javascript:alert(1)}{x}$",
    *["</div>", "</section>", "<!--", "$", "$$", "```", "\n\n", "<math>", "<textarea>", '"'],
]


def soup(html):
    return BeautifulSoup(html, "html.parser")


@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
def test_nothing_runs_loads_or_escapes_its_box(source):
    outputs = [
        {"output_type": "display_data", "data": {kind: source}}
        for kind in ("text/html", "text/latex", "image/png")
    ]
    for html in [markdown_html(source), *map(output_html, outputs)]:
        page = soup(f"<section><div>{html}<hr></div></section>")
        assert page.select("section > div > hr")
        for tag in page.find_all():
            assert tag.name not in ("script", "style", "input", "textarea")
            assert not {"onerror", "style", "class", "id", "href"} & set(tag.attrs) or tag["href"].startswith(
                "https:"
            )
            assert tag.get("src", "x") == "x" or tag["src"].startswith("data:image/")


def test_words_that_look_like_tags_stay_legible():
    assert soup(markdown_html("if a<b and <my model> wins, x<sub>t</sub>")).text.split()[-3:] == [
        "model>",
        "wins,",
        "xt",
    ]


@pytest.mark.parametrize(
    ("source", "element", "text"),
    [
        (r"$\sigma_t^2$", "msubsup", "σt2"),
        (r"$$\frac{1}{T}$$", "math[display=block] mfrac", "1T"),
        (r"$a < b$", "math", "a<b"),
        ("$$\n\\begin{aligned}a &= 1 \\\\ b &= 2\\end{aligned}\n$$", "mtr:nth-child(2)", "b=2"),
        (r"\begin{equation}x=1\end{equation}", "math", "x=1"),
        (r"$$x = 1 \label{a} \tag{2}$$", "math", "x=1(2)"),
        (r"$$\begin{split}a &= 1 \\ b &= 2\end{split}$$", "mtr:nth-child(2)", "b=2"),
        (r"$\text{S\&P<500}$", "mtext", "S&P<500"),
        ("| a |\n|---|\n| $r_{T|1}$ |", "td math", "rT|1"),
        ("<div>$x_1$</div>", "div msub", "x1"),
        (r"It costs $5 or $6, and \$7.", "p", "It costs $5 or $6, and $7."),
        ("```\n$x$\n```", "pre", "$x$\n"),
        (r"$x_1_2^$", "code", "x_1_2^"),
    ],
)
def test_formulas_become_mathml_or_stay_as_typed(source, element, text):
    assert soup(markdown_html(source)).select_one(element).text == text


def test_a_pasted_image_shows_and_a_lost_one_does_not_hide_the_text():
    source = "See ![](attachment:a.png)"
    assert (
        soup(markdown_html(source, {"a.png": {"image/png": "AAAA"}})).img["src"]
        == "data:image/png;base64,AAAA"
    )
    assert "See" in markdown_html(source)
