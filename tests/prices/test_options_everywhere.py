"""The reader's options and warnings are the same in Python, in `garchlab prices` and in `class claim`."""

import pandas as pd
import pytest
from typer.testing import CliRunner

import garchlab as gl
from garchlab.classroom import claims
from garchlab.cli import app
from support.classes import make_class
from support.price_files import lay_out, market, save

LENGTH = 1400
RATE, CURRENCY = market(LENGTH, "2015-01-05", 3.5, "D"), market(LENGTH, "2015-01-05", seed=4)


@pytest.fixture
def files(tmp_path):
    numbered = RATE.assign(t=(RATE.index - pd.Timestamp("1970-01-01")).days)
    stamped = CURRENCY.assign(t=CURRENCY.index.tz_localize("Asia/Tokyo").tz_convert("UTC"))
    return (
        save(tmp_path, lay_out(numbered, "Date,DGS2", "{t},{c}"), name="rate.csv"),
        save(tmp_path, lay_out(stamped, "Date,Ոսկի", "{t},{c}"), "gb18030", "gold.csv"),
    )


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def test_in_python(files):
    with pytest.warns(gl.GarchlabWarning, match="interest rate"):
        assert gl.read_prices(files[0], origin="R").index.equals(RATE.index)
    prices = gl.read_prices(files[1], timezone="Asia/Tokyo", encoding="gb18030")
    assert prices.name == "Ոսկի" and prices.index.equals(CURRENCY.index)


def test_in_the_command(files):
    assert "dates as R's day numbers" in run("prices", files[0], "--origin", "R")
    report = run("prices", files[1], "--timezone", "Asia/Tokyo", "--encoding", "gb18030")
    assert "First     2015-01-05" in report and "Ոսկի" in report and "Warning" not in report


@pytest.mark.slow
@pytest.mark.filterwarnings("default::garchlab.GarchlabWarning")
def test_in_a_claim(files, tmp_path):
    folder = make_class(tmp_path)
    options = ["--origin", "R", "--timezone", "Asia/Tokyo", "--encoding", "", "--encoding", "gb18030"]
    output = run("class", "claim", folder.root, "s001", *files, *options)
    warning = run("prices", files[0], "--origin", "R").partition("Warning   ")[2]
    assert "interest rate" in warning and f"Warning: rate.csv: {warning}" in output
    first, second = claims.list_claims(folder)[0].prices()
    assert first.index.equals(RATE.index) and second.index.equals(CURRENCY.index)
