import matplotlib.pyplot as plt
import pandas as pd

import garchlab as gl

RETURNS = pd.Series([1.0, -3.0, -2.0, 4.0])


def draw(level=0.99, side="long"):
    if side == "short":
        raise ValueError("<no> shorts")
    return gl.plots.lines(RETURNS * level, title=f"Level {level}")


def test_a_slider_starts_at_the_default_redraws_and_leaves_no_figure_open():
    plt.close("all")
    level, _, picture = gl.widgets.explore(draw, level=[0.95, 0.99], side=["long", "short"]).children
    assert "Level 0.99" in picture.value
    level.value = 0.95
    assert "Level 0.95" in picture.value
    assert plt.get_fignums() == []


def test_a_failed_redraw_says_why_in_place_of_the_figure():
    side, picture = gl.widgets.explore(draw, side=["long", "short"]).children
    side.value = "short"
    assert "&lt;no&gt; shorts" in picture.value
