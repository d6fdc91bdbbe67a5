"""VaR and ES from a roll."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import garchlab as gl
from garchlab import Model
from garchlab._refitting import window_tails
from support.fits import fit_at


def test_t_formula_uses_the_unit_variance_quantile(returns):
    rolled = gl.roll(returns.iloc[:700], Model(dist="t"), window=500)
    mean, volatility, nu = (rolled.table[name] for name in ("mean", "volatility", "nu"))
    spread = volatility * stats.t.ppf(0.99, nu) * np.sqrt((nu - 2) / nu)
    assert rolled.var(0.99).to_numpy() == pytest.approx(spread - mean)
    assert rolled.var(0.99, position=-2e6).to_numpy() == pytest.approx(2e4 * (spread + mean))


@pytest.mark.parametrize("expanding", [False, True])
@pytest.mark.parametrize("method", ["formula", "historical", "filtered"])
def test_each_day_is_what_a_single_fit_gives(returns, monkeypatch, method, expanding):
    monkeypatch.setattr(window_tails, "BLOCK", 5_000)
    model = Model(ar=1, vol="gjr", dist="skew-t")
    rolled = gl.roll(returns.iloc[:400], model, window=300, expanding=expanding)
    for row in (0, 41, 99):
        parameters = rolled.table[list(model.parameter_names)].iloc[row].to_numpy()
        fit = fit_at(model, returns.iloc[0 if expanding else row : row + 300], parameters)
        for level, position in [(0.99, None), (0.9, -1e7), (0.6, 5e3)]:
            options = {"level": level, "position": position, "method": method}
            assert rolled.var(**options).iloc[row] == pytest.approx(gl.value_at_risk(fit, **options))
            assert rolled.es(**options).iloc[row] == pytest.approx(gl.expected_shortfall(fit, **options))
        options = {"level": 0.975, "position": 1e6, "method": method, "exact": True}
        assert rolled.es(**options).iloc[row] == pytest.approx(gl.expected_shortfall(fit, **options))
        options["unbiased"] = method != "formula"
        assert rolled.var(**options).iloc[row] == pytest.approx(gl.value_at_risk(fit, **options))


def test_between_refits_the_empirical_windows_still_move(returns, either_path):
    sample = returns.iloc[:340]
    rolled = gl.roll(sample, Model(), window=300, refit_every=1000)
    expected = (-sample).rolling(300).quantile(0.95).shift().dropna()
    assert rolled.var(0.95, method="historical").to_numpy() == pytest.approx(expected)

    table = rolled.table
    fit = fit_at(Model(), sample.iloc[:300], table[list(Model().parameter_names)].iloc[0].to_numpy())
    residuals = np.append(fit.std_resid, (rolled.returns - table["mean"]) / table["volatility"])
    quantiles = [np.quantile(residuals[day : day + 300], 0.05) for day in range(40)]
    expected = -(table["mean"] + table["volatility"] * quantiles)
    assert rolled.var(0.95, method="filtered").to_numpy() == pytest.approx(expected)


@given(
    st.lists(st.lists(st.integers(-3, 3), min_size=2, max_size=80), min_size=1, max_size=5),
    st.sampled_from([0.5, 0.75, 0.9, 0.95, 0.999]),
)
def test_kept_tails_give_numpys_answers_even_with_ties(windows, level):
    lengths = np.array([len(window) for window in windows])
    padded = np.array([window + [np.nan] * (lengths.max() - len(window)) for window in windows], dtype=float)
    kept = window_tails.worst_outcomes(lambda rows: padded[rows].copy(), lengths, share=1 - level)
    worst, weights = kept.worst(level)
    for row, window in enumerate(windows):
        losses = -np.array(window)
        assert kept.var(level)[row] == pytest.approx(np.quantile(losses, level))
        assert kept.var(level, True)[row] == pytest.approx(np.quantile(losses, level, method="weibull"))
        # Rockafellar and Uryasev's form of the ES needs no rule for ties.
        es = min(edge + np.maximum(losses - edge, 0).mean() / (1 - level) for edge in losses)
        assert worst[row] @ weights[row] == pytest.approx(es)


def test_a_window_too_short_for_the_level_gets_a_warning(returns):
    rolled = gl.roll(returns.iloc[:80], Model(), window=50)
    with pytest.warns(gl.GarchlabWarning, match="50 days in a window are too few to show a loss of 1 in 100"):
        rolled.var(0.99, method="historical")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 0.01}, "did you mean level=0.99"),
        ({"method": "historic"}, "Did you mean 'historical'"),
        ({"method": "simulation"}, "formula is exact"),
        ({"position": "short"}, "cash amount"),
    ],
)
def test_bad_arguments_name_the_fix(returns, options, message):
    with pytest.raises(ValueError, match=message):
        gl.roll(returns.iloc[:60], Model(), window=50).var(**options)
